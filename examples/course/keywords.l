%option main
%%
if        printf("keyword ");
[a-z]+    printf("name(%s) ", yytext);
[0-9]+    printf("number(%d) ", atoi(yytext));
" "       ;
