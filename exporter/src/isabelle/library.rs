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
    "ExtendedClaims",
    "Logics/Advice",
    "Logics/AffineSystems",
    "Logics/ClosureSemantics",
    "Logics/Computing",
    "Logics/Continuity",
    "Logics/Dal/Dal",
    "Logics/Dal/DalCuts",
    "Logics/Dal/DalPlain",
    "Logics/Dal/DalReach",
    "Logics/Dal/DalRefinement",
    "Logics/Dal/DalVariants",
    "Logics/Dtl/Dtl",
    "Logics/Dtl/TraceParts",
    "Logics/ExtendedNames",
    "Logics/ExtendedRuns",
    "Logics/ExtendedSemantics",
    "Logics/Lowering",
    "Logics/Mimicry",
    "Logics/Names",
    "Logics/Pdtl/Null",
    "Logics/Pdtl/Pdtl",
    "Logics/Pdtl/PdtlClosure",
    "Logics/Pdtl/Rarely",
    "Logics/Qdl/Census",
    "Logics/Qdl/Followed",
    "Logics/Qdl/FollowedCopies",
    "Logics/Qdl/FollowedFlows",
    "Logics/Qdl/FollowedProjection",
    "Logics/Qdl/FollowedSight",
    "Logics/Qdl/FollowedSteps",
    "Logics/Qdl/LinearFields",
    "Logics/Qdl/QdlAdvice",
    "Logics/Qdl/QdlCoincidence",
    "Logics/Qdl/QdlSemantics",
    "Logics/Qdl/QdlWorlds",
    "Logics/Qdl/SlotDiamonds",
    "Logics/Qdl/SlotFlows",
    "Logics/Qdl/SlotFormulas",
    "Logics/Qdl/SlotGoals",
    "Logics/Qdl/SlotModalGoals",
    "Logics/Qdl/SlotModalities",
    "Logics/Qdl/SlotPlaces",
    "Logics/Qdl/SlotPrograms",
    "Logics/Qdl/SlotQuantifiers",
    "Logics/Qdl/SlotRates",
    "Logics/Qdl/SlotShadow",
    "Logics/Qdl/SlotSight",
    "Logics/Qdl/SlotSolutions",
    "Logics/Qdl/SlotTasks",
    "Logics/Qdl/SlotTerms",
    "Logics/Qdl/SlotUpdateRuns",
    "Logics/Qdl/SlotUpdates",
    "Logics/Qdl/SlotValues",
    "Logics/Qdl/Slots",
    "Logics/Quantifiers",
    "Logics/Reducing",
    "Logics/Reinterpret",
    "Logics/Sdl/SdlAbbreviations",
    "Logics/Sdl/SdlAccounts",
    "Logics/Sdl/SdlAdvice",
    "Logics/Sdl/SdlBounds",
    "Logics/Sdl/SdlBudget",
    "Logics/Sdl/SdlCoincidence",
    "Logics/Sdl/SdlEscape",
    "Logics/Sdl/SdlFlows",
    "Logics/Sdl/SdlGenerators",
    "Logics/Sdl/SdlIntegrals",
    "Logics/Sdl/SdlLaws",
    "Logics/Sdl/SdlLower",
    "Logics/Sdl/SdlMaximal",
    "Logics/Sdl/SdlPaths",
    "Logics/Sdl/SdlReduction",
    "Logics/Sdl/SdlSemantics",
    "Logics/Sdl/SdlSoundness",
    "Logics/Sdl/SdlUpper",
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
    "SdlClaims",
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
