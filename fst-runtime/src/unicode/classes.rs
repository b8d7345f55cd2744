use super::CharClass;
pub(super) const EXCEPTIONS: &[(char, char, CharClass)] = &[];
