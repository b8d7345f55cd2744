% Weak German verbs in the present and the past.

$person$ = <1sg>:e | <2sg>:{st} | <3sg>:t
$past$ = <past>:{te} (<1sg>:<> | <2sg>:{st} | <3sg>:<>)

"stems" {en<V>}:{<B>} (<pres>:<> $person$ | $past$) || "<spelling.a>"
