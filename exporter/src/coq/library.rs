//! The files that every Coq export holds.

use super::plain::COROLLARY;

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
    "Logics/Abbreviations",
    "Logics/Advice",
    "Logics/Affine",
    "Logics/Almost",
    "Logics/Closures",
    "Logics/Continuity",
    "Logics/Cuts",
    "Logics/Dal",
    "Logics/Dtl",
    "Logics/Extended",
    "Logics/ExtendedPrograms",
    "Logics/Loops",
    "Logics/Lowering",
    "Logics/Names",
    "Logics/Null",
    "Logics/Parts",
    "Logics/Pdtl",
    "Logics/PlainDal",
    "Logics/Qdl/Advice",
    "Logics/Qdl/Assignments",
    "Logics/Qdl/Atoms",
    "Logics/Qdl/Binders",
    "Logics/Qdl/Census",
    "Logics/Qdl/Changes",
    "Logics/Qdl/Copies",
    "Logics/Qdl/Fillings",
    "Logics/Qdl/Flows",
    "Logics/Qdl/Followed",
    "Logics/Qdl/Goals",
    "Logics/Qdl/Invariants",
    "Logics/Qdl/Lasting",
    "Logics/Qdl/Meaning",
    "Logics/Qdl/Modalities",
    "Logics/Qdl/Motions",
    "Logics/Qdl/Projection",
    "Logics/Qdl/Rates",
    "Logics/Qdl/Runs",
    "Logics/Qdl/Scene",
    "Logics/Qdl/Scopes",
    "Logics/Qdl/Settling",
    "Logics/Qdl/Showing",
    "Logics/Qdl/Sight",
    "Logics/Qdl/SlotNames",
    "Logics/Qdl/SlotPrograms",
    "Logics/Qdl/SlotSoundness",
    "Logics/Qdl/Slots",
    "Logics/Qdl/Tasks",
    "Logics/Qdl/Unmentioned",
    "Logics/Qdl/Updates",
    "Logics/Qdl/Writes",
    "Logics/Quantifiers",
    "Logics/Rarely",
    "Logics/Reach",
    "Logics/Reduction",
    "Logics/Refinement",
    "Logics/Reinterpret",
    "Logics/Sdl/Abbreviating",
    "Logics/Sdl/Advice",
    "Logics/Sdl/Bounds",
    "Logics/Sdl/Budget",
    "Logics/Sdl/Carried",
    "Logics/Sdl/Escape",
    "Logics/Sdl/Generators",
    "Logics/Sdl/Growth",
    "Logics/Sdl/Integrals",
    "Logics/Sdl/Laws",
    "Logics/Sdl/Lower",
    "Logics/Sdl/Maximal",
    "Logics/Sdl/Meaning",
    "Logics/Sdl/Pathwise",
    "Logics/Sdl/Paying",
    "Logics/Sdl/Reduction",
    "Logics/Sdl/Soundness",
    "Logics/Sdl/Symbols",
    "Logics/Sdl/Upper",
    "Logics/Settled",
    "Logics/Traces",
    "Notations",
    "Plain/Binders",
    "Plain/Corollaries",
    "Plain/Faithful",
    "Plain/Reading",
    "Plain/Vocabulary",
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

/// A certificate's theory and, if it has open goals, the file in which a user closes them.
pub(super) struct Exported {
    pub(super) name: String,
    pub(super) text: String,
    pub(super) goals: Option<String>,
}

/// The theories, with the library and the build files.
pub(super) fn around(theories: Vec<Exported>) -> Vec<(String, String)> {
    let needs = |text| required(text).map(|other| format!(" DL/{other}.vo")).collect::<String>();
    let (mut listing, mut files) = (String::new(), Vec::new());
    for (path, text) in SOURCES {
        listing += &format!("LIBRARY += DL/{path}\nDL/{path}.vo:{}\n", needs(text));
        files.push((format!("DL/{path}.v"), text.to_string()));
    }
    for Exported { name, text, goals } in &theories {
        let outputs = format!("Proofs/{name}.vo Proofs/{name}.assumptions Quick/{name}.vo");
        listing += &format!("THEORIES += Proofs/{name}\n{outputs}:{}\n", needs(text));
        files.push((format!("Proofs/{name}.v"), text.clone()));
        if let Some(goals) = goals {
            listing += &format!("GOALS += Goals/{name}\n");
            files.push((format!("Goals/{name}.v"), goals.clone()));
        }
    }
    files.extend([
        ("Makefile".into(), include_str!("../../coq/Makefile").into()),
        ("_CoqProject".into(), include_str!("../../coq/_CoqProject").into()),
        ("Files.mk".into(), listing),
        ("Summary.v".into(), summary(&theories)),
    ]);
    files
}

/// Asks once what all the theorems assume, since Coq walks the library's proofs for each question.
fn summary(theories: &[Exported]) -> String {
    let (mut loading, mut theorems) = (String::new(), String::new());
    for Exported { name, text, .. } in theories {
        loading += &format!("From Proofs Require {name}.\n");
        let named = text.lines().filter_map(|line| match line.strip_prefix("Print Assumptions ") {
            Some(theorem) => theorem.strip_suffix('.'),
            None => (line == COROLLARY.0).then_some(COROLLARY.1),
        });
        theorems.extend(named.map(|theorem| format!("  let _ := Proofs.{name}.{theorem} in\n")));
    }
    format!(
        "(** Written by dlcert, for [make quick]. *)\n\n{loading}\n\
         Definition theorems :=\n{theorems}  I.\n\nPrint Assumptions theorems.\n"
    )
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
