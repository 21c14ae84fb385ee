/* A calculator for Bison:  bison calculator.y && cc calculator.tab.c && echo '2*(3+4)' | ./a.out
 * lrlens gives this file Bison's own states, numbers and conflicts. */

%{
#include <ctype.h>
#include <stdio.h>
int yylex(void);
void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
%}

%define api.value.type {double}
%token NUM "number"

/* The loosest first. NEGATION is no token of the input: it only lends its level to unary minus. */
%left '+' '-'
%left '*' '/'
%precedence NEGATION

%%

lines: %empty
     | lines expr '\n'  { printf("%g\n", $expr); }
     | lines error '\n' { yyerrok; }
     ;

/* An expression, whose value is computed as it is reduced. */
expr: NUM
    | expr '+' expr           { $$ = $1 + $3; }
    | expr '-' expr           { $$ = $1 - $3; }
    | expr '*' expr           { $$ = $1 * $3; }
    | expr '/' expr           { $$ = $1 / $3; }
    | '-' expr %prec NEGATION { $$ = -$2; }
    | '(' expr ')'            { $$ = $2; }
    ;

/* lrlens: accept NUM '*' '(' NUM '+' NUM ')' '\n' */
/* lrlens: reject NUM '+' '\n' */

%%

int yylex(void) {
  int next;
  while ((next = getchar()) == ' ') {}
  if (!isdigit(next)) return next == EOF ? 0 : next;
  ungetc(next, stdin);
  return scanf("%lf", &yylval) == 1 ? NUM : YYUNDEF;
}

int main(void) { return yyparse(); }
