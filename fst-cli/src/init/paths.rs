//! Paths as Makefiles write them: text with `/`, taken from the language's folder.

/// `name`, which is taken from `folder`, with no `.` and no needless `..`.
pub fn join(folder: &str, name: &str) -> String {
    let mut parts: Vec<&str> = vec![];
    let folder = if name.starts_with('/') { "" } else { folder };
    for part in folder.split('/').chain(name.split('/')) {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|last| *last != "..") => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    format!(
        "{}{}",
        if name.starts_with('/') { "/" } else { "" },
        parts.join("/")
    )
}

/// The way from `folder`, which is inside the language's, to `path`.
pub fn relative(folder: &str, path: &str) -> String {
    if path.starts_with('/') {
        return path.into();
    }
    let [from, to] =
        [folder, path].map(|text| Vec::from_iter(text.split('/').filter(|part| !part.is_empty())));
    let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
    let way = [vec![".."; from.len() - shared], to[shared..].to_vec()]
        .concat()
        .join("/");
    if way.is_empty() { ".".into() } else { way }
}

/// The folder of `path`, and its last part.
pub fn split(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
}

/// The last part of `path`, without its extension.
pub fn stem(path: &str) -> &str {
    let (_, name) = split(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}
