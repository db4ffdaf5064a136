/* global SwaggerUIBundle */
// Shows the OpenAPI document. The default validator is an outside service, so it is off.
SwaggerUIBundle({ url: "openapi", dom_id: "#swagger", validatorUrl: null, deepLinking: true });
