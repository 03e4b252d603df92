//! The files that every Coq export holds.

macro_rules! sources {
    ($($path:literal,)*) => {
        &[$(($path, include_str!(concat!("../../coq/", $path, ".v")))),*]
    };
}

const SOURCES: &[(&str, &str)] = sources![
    "Algebra/Expansion",
    "Algebra/Fraction",
    "Algebra/Polynomial",
    "Analysis/Calculus",
    "Analysis/Comparison",
    "Analysis/Soon",
    "Analysis/Vanishing",
    "Claims",
    "Interpretation",
    "Notations",
    "Rules/Arithmetic",
    "Rules/Derivative",
    "Rules/Flow",
    "Rules/Logic",
    "Rules/Ode",
    "Rules/Programs",
    "Rules/Progress",
    "Rules/RealInduction",
    "Rules/Solution",
    "Rules/Table",
    "Semantics",
    "Sequent",
    "Syntax/Basics",
    "Syntax/Substitution",
    "Syntax/Variables",
    "Verified",
];

/// The library, and the build files for it and for the named theories.
pub(super) fn files(theories: &[String]) -> Vec<(String, String)> {
    let mut listing: String = theories.iter().map(|name| format!("THEORIES += {name}\n")).collect();
    let mut files = Vec::new();
    for (path, source) in SOURCES {
        let needed: String = required(source).map(|other| format!(" DL/{other}.vo")).collect();
        listing += &format!("DL/{path}.vo:{needed}\n");
        files.push((format!("DL/{path}.v"), source.to_string()));
    }
    files.extend([
        ("Makefile".into(), include_str!("../../coq/Makefile").into()),
        ("_CoqProject".into(), include_str!("../../coq/_CoqProject").into()),
        ("Files.mk".into(), listing),
    ]);
    files
}

/// The paths of the library's files that a source requires, on lines such as
/// `From DL Require Export Rules.Flow Sequent.`
fn required(source: &str) -> impl Iterator<Item = String> {
    let lines = source.lines().filter_map(|line| line.strip_prefix("From DL Require "));
    let modules = lines.flat_map(|line| line.trim_end_matches('.').split(' ').skip(1));
    modules.map(|module| module.replace('.', "/"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_required_file_is_exported() {
        let needed: Vec<String> = SOURCES.iter().flat_map(|(_, text)| required(text)).collect();
        assert!(needed.contains(&"Rules/Flow".to_string()));
        for path in needed {
            assert!(SOURCES.iter().any(|(listed, _)| *listed == path), "{path} is missing");
        }
    }
}
