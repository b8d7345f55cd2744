fst_macros::grammar!(mod g: lexd "PATTERNS\nNoun\n\
    Nuon\nLEXICON Noun\nowl");

fn main() {}
