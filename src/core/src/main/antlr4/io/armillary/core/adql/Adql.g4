// ADQL 2.1. Conditions and values share one set of rules, and types tell them apart later.
// Functions are plain names, so that few words are reserved.
grammar Adql;

options { caseInsensitive = true; }

statement : query ';'? EOF ;

query
  : (WITH commonTable (',' commonTable)*)?
    intersection (unions+=unionOperator intersection)*
    (ORDER BY sortKey (',' sortKey)*)?
    (OFFSET offset=INTEGER)?
  ;

commonTable : name ('(' names ')')? AS '(' query ')' ;
unionOperator : (UNION | EXCEPT) (ALL | DISTINCT)? ;
intersection : operand (intersects+=intersectOperator operand)* ;
intersectOperator : INTERSECT (ALL | DISTINCT)? ;
operand : select | '(' query ')' ;
sortKey : expression (ASC | DESC)? ;

select
  : SELECT (ALL | DISTINCT)? (TOP top=INTEGER)? item (',' item)*
    FROM joinedTable (',' joinedTable)*
    (WHERE where=expression)?
    (GROUP BY keys+=expression (',' keys+=expression)*)?
    (HAVING having=expression)?
  ;

item : (path '.')? star='*' | expression (AS? name)? ;

joinedTable : table join* ;

join
  : CROSS JOIN table
  | NATURAL joinKind? JOIN table
  | joinKind? JOIN table (ON expression | USING '(' names ')')
  ;

joinKind : INNER | (LEFT | RIGHT | FULL) OUTER? ;
table : (path | '(' query ')') (AS? name)? | '(' joinedTable ')' ;

expression : conjunction (OR conjunction)* ;
conjunction : negation (AND negation)* ;
negation : NOT* predicate ;

predicate
  : sum
    ( comparison=('=' | '<>' | '!=' | '<' | '<=' | '>' | '>=') sum
    | IS NOT? NULL
    | NOT? BETWEEN sum AND sum
    | NOT? (LIKE | ILIKE) sum
    | NOT? IN '(' (query | sum (',' sum)*) ')'
    )?
  ;

sum : product (operators+=('+' | '-' | '||') product)* ;
product : signed (operators+=('*' | '/' | '%') signed)* ;
signed : signs+=('+' | '-')* primary ;

primary
  : value=(INTEGER | FLOAT | NULL | TRUE | FALSE) # constant
  | STRING+ # text
  | CAST '(' expression AS words+=WORD+ ('(' length=INTEGER ')')? ')' # cast
  | CASE subject=expression?
    (WHEN tests+=expression THEN results+=expression)+ (ELSE otherwise=expression)? END # choice
  | WORD '(' (star='*' | (ALL | DISTINCT)? expression (',' expression)*)? ')' # call
  | path # column
  | EXISTS? '(' query ')' # subquery
  | '(' expression ')' # bracketed
  ;

names : name (',' name)* ;
name : WORD | QUOTED ;

// After a dot, the one keyword that is a common name needs no quotes.
path : parts+=(WORD | QUOTED) ('.' parts+=(WORD | QUOTED | GROUP))* ;

ALL : 'ALL' ;
AND : 'AND' ;
AS : 'AS' ;
ASC : 'ASC' ;
BETWEEN : 'BETWEEN' ;
BY : 'BY' ;
CASE : 'CASE' ;
CAST : 'CAST' ;
CROSS : 'CROSS' ;
DESC : 'DESC' ;
DISTINCT : 'DISTINCT' ;
ELSE : 'ELSE' ;
END : 'END' ;
EXCEPT : 'EXCEPT' ;
EXISTS : 'EXISTS' ;
FALSE : 'FALSE' ;
FROM : 'FROM' ;
FULL : 'FULL' ;
GROUP : 'GROUP' ;
HAVING : 'HAVING' ;
ILIKE : 'ILIKE' ;
IN : 'IN' ;
INNER : 'INNER' ;
INTERSECT : 'INTERSECT' ;
IS : 'IS' ;
JOIN : 'JOIN' ;
LEFT : 'LEFT' ;
LIKE : 'LIKE' ;
NATURAL : 'NATURAL' ;
NOT : 'NOT' ;
NULL : 'NULL' ;
OFFSET : 'OFFSET' ;
ON : 'ON' ;
OR : 'OR' ;
ORDER : 'ORDER' ;
OUTER : 'OUTER' ;
RIGHT : 'RIGHT' ;
SELECT : 'SELECT' ;
THEN : 'THEN' ;
TOP : 'TOP' ;
TRUE : 'TRUE' ;
UNION : 'UNION' ;
USING : 'USING' ;
WHEN : 'WHEN' ;
WHERE : 'WHERE' ;
WITH : 'WITH' ;

INTEGER : [0-9]+ ;
FLOAT : ([0-9]+ ('.' [0-9]*)? | '.' [0-9]+) ('E' [+-]? [0-9]+)? ;
STRING : '\'' (~['\u0000] | '\'\'')* '\'' ;
QUOTED : '"' (~["\u0000] | '""')+ '"' ;
WORD : [A-Z_] [A-Z0-9_]* ;
COMMENT : '--' ~[\r\n]* -> skip ;
SPACE : [\p{White_Space}\uFEFF]+ -> skip ;
OTHER : . ;
