-- A calculator for Happy.
{
module Calculator (calculate, Token (..)) where
}

%name calculate expr
%tokentype { Token }
%error { parseError }

%token
  number { Number $$ }
  name   { Name $$ }
  '+'    { Plus }
  '-'    { Minus }
  '*'    { Times }
  '/'    { Divide }
  '('    { Open }
  ')'    { Close }
  ','    { Comma }

%left '+' '-'
%left '*' '/'
%right NEGATE

%%

-- lrlens: accept name ( number , - number ) * number
-- lrlens: reject number +
expr :: { Double }
expr : expr '+' expr                     { $1 + $3 }
     | expr '-' expr                     { $1 - $3 }
     | expr '*' expr                     { $1 * $3 }
     | expr '/' expr                     { $1 / $3 }
     | '-' expr %prec NEGATE             { negate $2 }
     | '(' expr ')'                      { $2 }
     | name '(' separated(expr, ',') ')' { call $1 (reverse $3) }
     | number                            { $1 }

separated(item, sign) : item                            { [$1] }
                      | separated(item, sign) sign item { $3 : $1 }

{
data Token = Number Double | Name String | Plus | Minus | Times | Divide | Open | Close | Comma

call :: String -> [Double] -> Double
call "max" = maximum
call _ = sum

parseError :: [Token] -> a
parseError _ = error "syntax error"
}
