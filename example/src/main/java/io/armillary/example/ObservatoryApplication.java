package io.armillary.example;

import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.core.Application;

/** Puts the routes at the module's root. */
@ApplicationPath("/")
public class ObservatoryApplication extends Application {}
