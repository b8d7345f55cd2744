//! Serbian from Latin to Cyrillic letters, by one parallel replace rule. Other characters pass
//! through.

fst_macros::grammar! {
    mod serbian: xfst r"
        regex {lj} @-> љ, {nj} @-> њ, {dž} @-> џ,
              a @-> а, b @-> б, c @-> ц, č @-> ч, ć @-> ћ, d @-> д, đ @-> ђ, e @-> е, f @-> ф,
              g @-> г, h @-> х, i @-> и, j @-> ј, k @-> к, l @-> л, m @-> м, n @-> н, o @-> о,
              p @-> п, r @-> р, s @-> с, š @-> ш, t @-> т, u @-> у, v @-> в, z @-> з, ž @-> ж ;
    "
}

fn main() {
    let text = std::env::args()
        .nth(1)
        .unwrap_or_else(|| "ljubav i džem, 2 konja".into());
    for result in &serbian::generate(&text) {
        println!("{result}");
    }
}
