//! The files that every Coq export holds.

macro_rules! sources {
    ($($path:literal,)*) => {
        &[$(($path, include_str!(concat!("../../coq/", $path, ".v")))),*]
    };
}
pub(super) use sources;

pub(super) const SOURCES: &[(&str, &str)] = sources![
    "Algebra/Expansion",
    "Algebra/Fraction",
    "Algebra/Polynomial",
    "Analysis/Calculus",
    "Analysis/Comparison",
    "Analysis/Elementary",
    "Analysis/Linear",
    "Analysis/Lipschitz",
    "Analysis/Picard",
    "Analysis/Series",
    "Analysis/Soon",
    "Analysis/Tame",
    "Analysis/Vanishing",
    "Claims",
    "Counterexample",
    "Interpretation",
    "Logics/Affine",
    "Logics/Cuts",
    "Logics/Dal",
    "Logics/Dtl",
    "Logics/Extended",
    "Logics/Quantifiers",
    "Logics/Reach",
    "Logics/Reduction",
    "Logics/Traces",
    "Notations",
    "Rules/Arithmetic",
    "Rules/Derivative",
    "Rules/Existence",
    "Rules/Flow",
    "Rules/Functions",
    "Rules/Logic",
    "Rules/Margins",
    "Rules/Ode",
    "Rules/Programs",
    "Rules/Progress",
    "Rules/RealInduction",
    "Rules/Solution",
    "Rules/Table",
    "Semantics",
    "Sequent",
    "Syntax/Basics",
    "Syntax/Games",
    "Syntax/Substitution",
    "Syntax/Variables",
    "Verified",
];

/// The theories, each given by its name and text, with the library and the build files.
pub(super) fn around(theories: impl Iterator<Item = (String, String)>) -> Vec<(String, String)> {
    let library =
        SOURCES.iter().map(|(path, text)| ("LIBRARY", format!("DL/{path}"), text.to_string()));
    let theories = theories.map(|(name, text)| ("THEORIES", format!("Proofs/{name}"), text));
    let (mut listing, mut files) = (String::new(), Vec::new());
    for (list, path, text) in library.chain(theories) {
        let needed: String = required(&text).map(|other| format!(" DL/{other}.vo")).collect();
        let output =
            if list == "THEORIES" { format!(" {path}.assumptions") } else { String::new() };
        listing += &format!("{list} += {path}\n{path}.vo{output}:{needed}\n");
        files.push((format!("{path}.v"), text));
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
pub(super) fn required(source: &str) -> impl Iterator<Item = String> {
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
