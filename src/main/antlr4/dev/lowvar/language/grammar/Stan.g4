// Stan programs and lone expressions. The grammar is looser than the language, so that the type
// checker, which can say what was meant, finds most faults.
grammar Stan;

program : block* EOF ;

formula : expression EOF ;

block : words+=NAME words+=NAME? '{' statement* '}' ;

statement
    : type NAME (signature statement | declarator (',' NAME declarator)* ';')      # declaration
    | '{' statement* '}'                                                           # group
    | NAME '(' STRING ')' '{' statement* '}'                                       # profile
    | 'if' '(' expression ')' statement ('else' statement)?                        # if
    | 'while' '(' expression ')' statement                                         # while
    | 'for' '(' NAME 'in' expression (':' expression)? ')' statement               # for
    | word=('break' | 'continue') ';'                                              # jump
    | 'return' expression? ';'                                                     # return
    | expression (assignment | distribution)? ';'                                  # simple
    | ';'                                                                          # empty
    ;

type : ('array' outer=indexes)? TYPE ('<' bound (',' bound)* '>')? inner=indexes? ;

bound : NAME '=' term ;

declarator : indexes? ('=' expression)? ;

signature : '(' (parameter (',' parameter)*)? ')' ;

parameter : qualifier=NAME? type name=NAME ;

assignment : op=('=' | '+=' | '-=' | '*=' | '/=' | '.*=' | './=') expression ;

distribution : '~' NAME arguments truncation? ;

truncation : NAME '[' lower=expression? ',' upper=expression? ']' ;

expression
    : term                                                                         # arithmetic
    | expression op=('<' | '<=' | '>' | '>=') expression                           # relation
    | expression op=('==' | '!=') expression                                       # relation
    | expression op='&&' expression                                                # relation
    | expression op='||' expression                                                # relation
    | <assoc=right> expression op='?' expression ':' expression                    # conditional
    ;

// Apart from expression, because a bound ends at '>'.
term
    : term indexes                                                                 # indexed
    | term op='\''                                                                 # unary
    | <assoc=right> term op=('^' | '.^') term                                      # binary
    | op=('-' | '+' | '!') term                                                    # unary
    | term op=('\\' | '%/%') term                                                  # binary
    | term op=('*' | '/' | '%' | '.*' | './') term                                 # binary
    | term op=('+' | '-') term                                                     # binary
    | NAME arguments?                                                              # named
    | value=(INTEGER | REAL | STRING)                                              # literal
    | '(' expression (',' expression)* ')'                                         # parenthesised
    | '{' expression (',' expression)* '}'                                         # array
    | '[' (expression (',' expression)*)? ']'                                      # row
    ;

arguments : '(' (expression (bar='|' expression?)? (',' expression)*)? ')' ;

indexes : '[' index (',' index)* ']' ;

index : from=expression? (colon=':' to=expression?)? ;

TYPE
    : 'int' | 'real' | 'vector' | 'row_vector' | 'matrix' | 'void'
    | 'ordered' | 'positive_ordered' | 'simplex' | 'unit_vector'
    | 'sum_to_zero_vector' | 'sum_to_zero_matrix'
    | 'cholesky_factor_corr' | 'cholesky_factor_cov' | 'corr_matrix' | 'cov_matrix'
    | 'row_stochastic_matrix' | 'column_stochastic_matrix'
    ;

UNSUPPORTED_TYPE : 'tuple' | 'complex' ('_vector' | '_row_vector' | '_matrix')? ;

NAME : [\p{L}] [\p{L}\p{M}\p{Nd}_]* | '`' ~[`\r\n]+ '`' ;

INTEGER : DIGITS ;

REAL : (DIGITS '.' DIGITS? | '.' DIGITS) EXPONENT? | DIGITS EXPONENT ;

IMAGINARY : (INTEGER | REAL) 'i' ;

STRING : '"' ~["\r\n]* '"' ;

INCLUDE : '#include' ~[\r\n]* ;

COMMENT : (('//' | '#') ~[\r\n]* | '/*' .*? '*/') -> skip ;

OPEN_COMMENT : '/*' ;

SPACE : [ \t\r\n\f\u00A0\uFEFF]+ -> skip ;

STRAY : . ;

fragment DIGITS : [0-9]+ ('_' [0-9]+)* ;

fragment EXPONENT : [eE] [+-]? DIGITS ;
