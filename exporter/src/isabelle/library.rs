//! The files that every Isabelle export holds.

macro_rules! sources {
    ($($path:literal,)*) => {
        &[$(($path, include_str!(concat!("../../isabelle/DL/", $path, ".thy")))),*]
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
    "Notations",
    "Rewriting",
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

/// The library, and a ROOT file with a session for it and one for the named theories.
pub(super) fn files(theories: &[String]) -> Vec<(String, String)> {
    let mut root = String::from(include_str!("../../isabelle/ROOT"));
    if !theories.is_empty() {
        root += "\nsession DL_Proofs in Proofs = DL +\n  theories\n";
        root.extend(theories.iter().map(|name| format!("    {name}\n")));
    }
    let library = SOURCES.iter().map(|(path, text)| (format!("DL/{path}.thy"), text.to_string()));
    library.chain([("ROOT".into(), root)]).collect()
}
