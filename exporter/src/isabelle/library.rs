//! The files that every Isabelle export holds.

macro_rules! sources {
    ($($path:literal,)*) => {
        &[$(($path, include_str!(concat!("../../isabelle/DL/", $path, ".thy")))),*]
    };
}

const SOURCES: &[(&str, &str)] = sources![
    "Algebra/Expansion",
    "Algebra/Fraction",
    "Algebra/Horner",
    "Analysis/Calculus",
    "Analysis/Comparison",
    "Analysis/LipschitzSolution",
    "Analysis/Picard",
    "Analysis/Soon",
    "Analysis/Tame",
    "Analysis/Tangents",
    "Analysis/Vanishing",
    "Claims",
    "Counterexample",
    "FurtherClaims",
    "LogicClaims",
    "Logics/AffineSystems",
    "Logics/ClosureSemantics",
    "Logics/Computing",
    "Logics/Conditions",
    "Logics/Continuity",
    "Logics/Dal",
    "Logics/DalCuts",
    "Logics/DalProgress",
    "Logics/DalReach",
    "Logics/DalVariants",
    "Logics/Dtl",
    "Logics/ExtendedSemantics",
    "Logics/Mimicry",
    "Logics/Names",
    "Logics/Null",
    "Logics/Pdtl",
    "Logics/PdtlClosure",
    "Logics/PdtlSemantics",
    "Logics/Qdl",
    "Logics/QdlCopies",
    "Logics/QdlSemantics",
    "Logics/QdlSight",
    "Logics/QdlSteps",
    "Logics/Quantifiers",
    "Logics/Reducing",
    "Logics/Reinterpret",
    "Logics/Smooth",
    "Logics/Steps",
    "Notations",
    "Plain/PlainFlows",
    "Plain/PlainMethod",
    "Plain/PlainPrograms",
    "Plain/PlainTerms",
    "Printing",
    "QdlClaims",
    "Rewriting",
    "Rules/Arithmetic",
    "Rules/BuiltinFunctions",
    "Rules/Existence",
    "Rules/FirstOrder",
    "Rules/Flow",
    "Rules/LieDerivative",
    "Rules/LocalProgress",
    "Rules/Margins",
    "Rules/Ode",
    "Rules/Programs",
    "Rules/Projection",
    "Rules/RealInduction",
    "Rules/RuleTable",
    "Rules/Solution",
    "Semantics",
    "Sequent",
    "Syntax/Coincidence",
    "Syntax/Shorthands",
    "Syntax/Substitution",
    "Syntax/Variables",
    "Syntax/Winning",
    "Verified",
];

const GOALS: &str = "(* Check this folder with: isabelle build -d .. -D . *)\n";

fn session(header: &str, theories: &[String]) -> String {
    let lines: String = theories.iter().map(|name| format!("    {name}\n")).collect();
    format!("\nsession {header} +\n  theories\n{lines}")
}

/// The library, and the ROOT files that name it, the theories of certificates, and those of open goals.
pub(super) fn files(proofs: &[String], goals: &[String]) -> Vec<(String, String)> {
    let mut root = String::from(include_str!("../../isabelle/ROOT"));
    if !proofs.is_empty() {
        root += &session("DL_Proofs in Proofs = DL", proofs);
    }
    let open = (!goals.is_empty()).then(|| {
        ("Goals/ROOT".into(), format!("{GOALS}{}", session("DL_Goals = DL_Proofs", goals)))
    });
    let library = SOURCES.iter().map(|(path, text)| (format!("DL/{path}.thy"), text.to_string()));
    library.chain([("ROOT".into(), root)]).chain(open).collect()
}
