// The query language. No rule is left-recursive, so that only parentheses deepen the parser's stack.
grammar Where;

options { caseInsensitive = true; }

where       : disjunction EOF ;
disjunction : conjunction (OR conjunction)* ;
conjunction : negation (AND negation)* ;
negation    : NOT* comparison ;
comparison  : sum ( operator=(COMPARE | OVERLAPS) sum
                  | NOT? keyword=IN '(' item (',' item)* ')'
                  | NOT? keyword=BETWEEN sum AND sum
                  | NOT? keyword=LIKE sum
                  | keyword=IS NOT? NULL
                  )? ;
item        : RANGE | sum ;
sum         : product (operators+=('+' | '-') product)* ;
product     : signed (operators+=('*' | '/' | '%') signed)* ;
signed      : (signs+=('+' | '-'))* atom ;
atom        : token=(NUMBER | STRING | TIME | NULL | BIND)
            | name (call='(' (disjunction (',' disjunction)*)? ')')?
            | '(' disjunction (',' disjunction)? ')'
            ;
// No name can follow a value, so these words stay free to name a dimension or a field.
name        : NAME | BETWEEN | LIKE | IS ;

OR       : 'or' ;
AND      : 'and' ;
NOT      : 'not' ;
IN       : 'in' ;
BETWEEN  : 'between' ;
LIKE     : 'like' ;
IS       : 'is' ;
NULL     : 'null' ;
OVERLAPS : 'overlaps' ;
COMPARE  : '=' | '!=' | '<>' | '<' | '<=' | '>' | '>=' ;
RANGE    : '-'? DIGITS BLANK* '..' BLANK* '-'? DIGITS (BLANK* ':' BLANK* '-'? DIGITS)? ;
NUMBER   : (DIGITS ('.' DIGITS?)? | '.' DIGITS) ('e' [+-]? DIGITS)? ;
TIME     : 't' STRING ;
STRING   : '\'' (~'\'' | '\'\'')* '\'' ;
BIND     : ':' WORD ;
NAME     : WORD ('.' WORD)* ;
SPACE    : BLANK+ -> skip ;
STRAY    : . ;

fragment DIGITS : [0-9]+ ;
fragment WORD   : [a-z_] [a-z0-9_]* ;
fragment BLANK  : [ \t\r\n\u00A0] ;
