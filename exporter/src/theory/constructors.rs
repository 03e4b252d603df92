//! The library's constructor for each record of the other logics, with a letter for each field.
//!
//! | Letter | Field | Letter | List of |
//! |---|---|---|---|
//! | `.` | name, or plain dL | `N`, `T`, `I` | names, terms, increments |
//! | `F` | formula or program of the logic | `D`, `C`, `t` | names, formulas or terms, with terms |
//! | `O` | quantity | `A`, `B`, `G`, `W` | pairs that a constructor joins |
//! | `K` | what the advice is about | | |

use dlcheck::logics::Logic;

/// The logics that share their syntax in the library.
pub(super) struct Family {
    /// What makes a formula or a program of the logic from a plain one.
    pub(super) plain: [&'static str; 2],
    /// The same for the subject of advice, unless the advice holds that itself.
    pub(super) subjects: Option<[&'static str; 2]>,
    /// Rows of `word Constructor letters`.
    rows: &'static str,
}

const EXTENDED: Family = Family {
    plain: ["Plain", "Hybrid"],
    subjects: Some(["AboutFormula", "AboutProgram"]),
    rows: "not ExtNot F, and ExtAnd FF, or ExtOr FF, imply ExtImply FF, equiv ExtEquiv FF, \
        forall ExtForAll .F, exists ExtThereExists .F, box ExtBox FF, diamond ExtDiamond FF, \
        sequence ExtSequence FF, choice ExtChoice FF, loop ExtLoop F, \
        flow Flow ND., jump Jump NA., assign_all AssignAll A, \
        box_always BoxAlways FF, diamond_eventually DiamondEventually FF, \
        box_eventually BoxEventually FF, diamond_always DiamondAlways FF, \
        almost_always AlmostAlways FF, almost_always_in AlmostAlwaysIn FNF, closure Closure NF, \
        invariant Invariant K., cuts Cuts KDC, steer Steer KD, variant Variant KD..., \
        lower Lower K, refine Refine KF, abbreviate Abbreviate K, \
        approach Approach K.D, crossings Crossings KT, exact Exact K, relax Relax K",
};

const QUANTIFIED: Family = Family {
    plain: ["QPlain", "QHybrid"],
    subjects: None,
    rows: "not QNot F, and QAnd FF, or QOr FF, imply QImply FF, equiv QEquiv FF, \
        forall QForAll .F, exists QThereExists .F, box QBox FF, diamond QDiamond FF, \
        sequence QSequence FF, choice QChoice FF, loop QLoop F, test QTest F, \
        forall_objects ForAllObjects ..F, exists_object ExistsObject ..F, values Values ..F, \
        update Update BG, update_all Update BG, update_each Update BG, \
        update_all_if UpdateIf ...F.., evolve_all Evolve BGF, evolve_each Evolve BGF, \
        with_object WithObject ..F, follow Follow ., slot Slot ., create Create ., \
        track Track F., keeps Keeps FF, converge Converge F.F, choose Choose F., unroll Unroll F",
};

const STOCHASTIC: Family = Family {
    plain: ["SPlain", "SHybrid"],
    subjects: Some(["OfBound", "OfRun"]),
    rows: "not SNot F, and SAnd FF, or SOr FF, imply SImply FF, equiv SEquiv FF, \
        forall SForAll .F, exists SThereExists .F, box SBox .F, diamond SDiamond .F, \
        sequence SSequence FF, choice SChoice FF, loop SLoop F, \
        uniform Uniform ., mix Mix .F.F, sde Sde I., increment Increment ..W, \
        weighted Weighted O.FO, supremum Supremum FO., probability Probability FO.., \
        probability_at_least ProbabilityAtLeast FO.., \
        budget Budget K., invariant SInvariant K., shares Shares K.., integral Integral Kt, \
        potential Potential K.., split Split K., estimate Estimate K., exceed Exceed K..., \
        supermartingale Supermartingale K.., rounds Rounds K.., escape Escape K..., \
        choose SChoose K., unroll SUnroll K, abbreviate SAbbreviate K",
};

pub(super) fn family(logic: Logic) -> &'static Family {
    match logic {
        Logic::Qdl => &QUANTIFIED,
        Logic::Sdl => &STOCHASTIC,
        _ => &EXTENDED,
    }
}

impl Family {
    /// The constructor for the word, and the letters of its fields.
    pub(super) fn constructor(&self, word: &str) -> (&'static str, &'static str) {
        let mut rows = self.rows.split(", ").filter_map(|row| row.split_once(' '));
        let row = rows.find(|row| row.0 == word).and_then(|row| row.1.split_once(' '));
        row.expect("every record of a logic has a row")
    }
}

pub(super) fn joining(letter: char) -> Option<&'static str> {
    Some(match letter {
        'A' => "Becomes",
        'B' => "OfSort",
        'G' => "Gets",
        'W' => "Noise",
        _ => return None,
    })
}

/// Coq has these for its notations' sake. They stand for pairs.
pub(crate) fn is_pair(constructor: &str) -> bool {
    "ABGW".chars().any(|letter| joining(letter) == Some(constructor))
}

/// All other advice is about a program.
pub(super) fn is_about_formula(word: &str) -> bool {
    ["abbreviate", "approach", "exact", "relax", "budget", "split", "estimate", "exceed"]
        .contains(&word)
}
