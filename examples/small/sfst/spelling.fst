% The boundary <B> is an e between a dental and a consonant, and otherwise nothing.

ALPHABET = [a-z] <B>:<>

<B>:e ^-> ([dt] __ [st])
