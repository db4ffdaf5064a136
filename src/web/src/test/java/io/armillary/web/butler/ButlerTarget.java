package io.armillary.web.butler;

import io.armillary.api.dimension.DataCoordinate;
import io.armillary.api.value.Region;
import io.armillary.core.query.AutomaticJoins;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.record.FieldValues;
import io.armillary.core.text.Json;
import io.armillary.core.text.ParsedValue;
import io.armillary.web.fuzz.FuzzTarget;
import io.armillary.web.fuzz.SampleRecords;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The JSON of the Butler's client, translated and bound. It is in this package to reach the
 * translation. With no database, each inner query has no rows.
 */
public final class ButlerTarget implements FuzzTarget {
  private static final String VISIT = "{'expression_type':'dimension_key','dimension':'visit'}";
  private static final String TREE = "{'dimensions':['visit'],'predicate':{'operands':[]}}";
  private static final String IDS =
      "{'result_type':'data_coordinate','dimensions':['visit'],'limit':5,'order_by':[{'expression_type':'reversed','operand':"
          + VISIT
          + "}]}";

  @Override
  public List<byte[]> seeds() {
    return FuzzTarget.utf8(
        Stream.of(
                "{'data_id':{'instrument':'A','visit':1}}",
                where(
                    overlaps(
                        "region",
                        "{'expression_type':'region','encoded':'"
                            + Base64.getEncoder()
                                .encodeToString(Region.fromPos("CIRCLE 1 2 3").encoded())
                            + "'}")),
                where(
                    overlaps(
                        "timespan", "{'expression_type':'timespan','begin_nsec':1,'end_nsec':9}")),
                where(overlaps("timespan", "{'expression_type':'datetime','nsec':1}")),
                where(
                    "{'predicate_type':'not','operand':{'predicate_type':'in_range','member':"
                        + VISIT
                        + ",'start':1,'stop':9,'step':2}}"),
                visitAmong(
                    "{'expression_type':'int','value':1},{'expression_type':'float','value':1.5}"),
                where(
                    "{'predicate_type':'is_null','operand':{'expression_type':'binary','operator':'%','a':"
                        + VISIT
                        + ",'b':{'expression_type':'unary','operator':'-','operand':"
                        + VISIT
                        + "}}}"),
                where(
                    "{'predicate_type':'in_query','member':"
                        + VISIT
                        + ",'column':"
                        + VISIT
                        + ",'query_tree':"
                        + TREE
                        + "}"),
                "{'query':{'tree':{'dimensions':['visit'],'data_coordinate_uploads':{'a':[]},'materializations':{'b':[],'c':[]}},"
                    + "'additional_query_inputs':[{'key':'a','dimensions':['visit'],'rows':[['A',1]]},{'key':'b','dimensions':['visit'],'tree':"
                    + TREE
                    + "},{'key':'c','dimensions':['band'],'tree':"
                    + TREE
                    + "}]}}",
                "{'query':{'tree':"
                    + TREE
                    + "},'result_spec':{'result_type':'dimension_record','element':'visit'}}",
                "{'query':{'tree':"
                    + TREE
                    + "},'result_spec':{'result_type':'general','dimensions':['visit'],'include_dimension_records':false,'dimension_fields':{'visit':['name']}}}")
            .map(json -> json.replace('\'', '"'))
            .toArray(String[]::new));
  }

  @Override
  public String dictionary() {
    return Stream.of(
                "boolean_wrapper glob == != <= + * / begin_of end_of hash string uuid dataset_field htm7 patch skymap "
                    .concat("visit_definition datasets any_dataset validateGovernorConstraints")
                    .split(" "))
            .map(word -> '"' + word + '"')
            .collect(Collectors.joining(" "))
        + " null true [] {} NaN -Infinity -1 9223372036854775807 -9223372036854775808 \\ud800 \\u0000";
  }

  @Override
  public void read(byte[] input) {
    ParsedValue body = Json.read(FuzzTarget.source(input));
    if (!body.get("data_id").isAbsent()) {
      DataCoordinate.of(UNIVERSE, FieldValues.keys(UNIVERSE, body.get("data_id")));
      return;
    }
    BoundQuery query =
        ButlerQuery.bind(
            body,
            ButlerResult.of(body, UNIVERSE),
            UNIVERSE,
            request -> BoundQuery.of(request, UNIVERSE),
            (inner, action) -> {});
    AutomaticJoins.of(query);
    query.conditions().forEach(SampleRecords::evaluate);
  }

  /**
   * Returns a request for the visits among some items, in whose JSON single quotes stand for double
   * ones.
   */
  public static String visitAmong(String items) {
    return where(
            "{'predicate_type':'in_container','member':" + VISIT + ",'container':[" + items + "]}")
        .replace('\'', '"');
  }

  private static String overlaps(String field, String literal) {
    return "{'predicate_type':'comparison','operator':'overlaps','a':{'expression_type':'dimension_field','element':'visit','field':'"
        + field
        + "'},'b':"
        + literal
        + "}";
  }

  private static String where(String leaf) {
    return "{'query':{'tree':{'dimensions':['visit'],'predicate':{'operands':[["
        + leaf
        + "]]}},'default_data_id':{'dataId':{'instrument':'A'}}},'result_spec':"
        + IDS
        + "}";
  }
}
