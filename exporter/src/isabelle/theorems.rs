//! The theorems at the end of a theory, and the file in which a user proves its open goals.

use super::Computation;
use super::logics::Reduced;
use super::plain::{Corollary, Premise, Translator, Verdict};
use super::subject;
use crate::theory::{Block, Stated, Subject, Theory};
use dlcheck::Verified;
use dlcheck::certificate::Claim;

const TOO_LARGE: &str = "(* There is no plain corollary: it would be too large to read. *)\n";

pub(super) struct Theorems {
    /// That of the theorem about the statement.
    pub(super) name: String,
    pub(super) text: String,
    /// What each open goal claims.
    goals: Vec<String>,
    /// What follows from them.
    conclusion: String,
    has_corollary: bool,
}

fn listed(open: &str, words: &[String], close: &'static str, column: usize) -> String {
    let lines = words.chunks(5).map(|line| Block::text(line.join(" ")));
    Block::new(open, lines.collect(), "", close).render(column)
}

impl Theorems {
    pub(super) fn of(
        verified: &Verified,
        theory: &Theory,
        subject: &Subject,
        reduced: Option<(&Reduced, Computation)>,
        computation: Computation,
    ) -> Theorems {
        let refuted = theory.certificate.claim == Claim::Refutes;
        let mut translator = Translator::new(&subject.definitions);
        let Stated { name, formula, is_readable, .. } = &subject.statement;
        let root = &theory.steps[theory.certificate.root];
        let verdict = match (refuted, root.left.len() == verified.counterexample().len()) {
            (false, _) => Verdict::Holds,
            (true, true) => Verdict::FailsForValues,
            (true, false) => Verdict::FailsForMeanings,
        };
        let wanted = !theory.is_obligation;
        let corollary =
            (wanted && *is_readable).then(|| translator.corollary(formula, verdict)).flatten();
        let premise =
            |goal: &Stated| goal.is_readable.then(|| translator.premise(&goal.formula)).flatten();
        let premises: Vec<_> = subject.goals.iter().map(premise).collect();
        let claim = |(goal, premise): (&Stated, &Option<Premise>)| {
            premise.as_ref().map_or_else(|| format!("valid {}", goal.name), |it| it.claim.clone())
        };
        let goals: Vec<_> = subject.goals.iter().zip(&premises).map(claim).collect();

        let plain =
            listed("by (plain ", &[subject::facts(subject), translator.facts].concat(), ")", 4);
        let computed = match computation {
            Computation::Eval => "eval".into(),
            Computation::Rewriting => listed("(unfold ", &subject::facts(subject), ", compute)", 4),
        };
        let (theorem, statement) = match (refuted, goals.is_empty()) {
            (true, _) => (
                format!("{name}_not_valid"),
                format!(
                    " \"\\<not> valid {name}\"\n  by (rule entails_not_valid [OF counterexample]) {computed}\n"
                ),
            ),
            (_, true) => (
                format!("{name}_valid"),
                format!(" \"valid {name}\"\n  by (rule entails_valid [OF root])\n"),
            ),
            _ => (format!("{name}_valid_if"), conditional(subject, &goals, &premises, &plain)),
        };
        let mut text = format!("{}theorem {theorem}:{statement}\n", translator.text);
        text += &match &corollary {
            Some(corollary) if verdict == Verdict::FailsForMeanings => {
                refutation_by_meanings(corollary, &computed, &plain)
            }
            Some(corollary) if refuted => refutation(corollary, &computed, &plain),
            Some(corollary) => consequence(corollary, &goals, &theorem, &plain),
            None if wanted => TOO_LARGE.into(),
            None => String::new(),
        };
        let (mut name, mut conclusion) = (theorem, "valid statement".into());
        if let Some((reduced, computation)) = reduced {
            let last = name.replace("obligation", "statement");
            let settled = if goals.is_empty() {
                name
            } else {
                format!("{name} [OF {}]", goal_names(goals.len()))
            };
            text += &reduced.theorem(&last, &assumptions(&goals), &settled, computation);
            (name, conclusion) = (last, reduced.conclusion());
        }
        Theorems { name, text, goals, conclusion, has_corollary: corollary.is_some() }
    }

    /// A theory that yields the full theorems once its lemmas are proved, if any goal is open.
    pub(super) fn to_fill_in(&self, name: &str, import: &str) -> Option<String> {
        self.goals.first()?;
        let lemma = |(number, claim)| format!("lemma goal_{number}:\n    \"{claim}\"\n  oops\n\n");
        let lemmas: String = (1..).zip(&self.goals).map(lemma).collect();
        let given = goal_names(self.goals.len());
        let mut theorems = format!(
            "theorem statement_valid: \"{}\"\n  by (rule statement_valid_if [OF {given}])\n",
            self.conclusion
        );
        if self.has_corollary {
            theorems += &format!("\nlemmas statement_plain = statement_plain_if [OF {given}]\n");
        }
        Some(format!(
            "(* The goals that dlcert left open. Put a proof in place of each \"oops\". The top of this\n   \
             folder's ROOT says how to check it. A new export leaves both files alone. *)\n\n\
             theory {name}\n  imports DL_Proofs.{import}\nbegin\n\n{lemmas}{theorems}\nend\n"
        ))
    }
}

fn goal_names(count: usize) -> String {
    (1..=count).map(|number| format!("goal_{number}")).collect::<Vec<_>>().join(" ")
}

fn assumptions(goals: &[String]) -> String {
    let assumption = |(number, claim)| format!("  assumes goal_{number}:\n    \"{claim}\"\n");
    (1..).zip(goals).map(assumption).collect()
}

fn conditional(
    subject: &Subject,
    goals: &[String],
    premises: &[Option<Premise>],
    plain: &str,
) -> String {
    let mut text = format!(
        "\n{}  shows \"valid {}\"\nproof -\n  note entails_valid [OF root]\n",
        assumptions(goals),
        subject.statement.name
    );
    for ((number, goal), premise) in (1..).zip(&subject.goals).zip(premises) {
        text += &match premise {
            Some(Premise { instances, .. }) => {
                let instances: Vec<_> =
                    instances.iter().map(|it| format!("THEN spec [where x = \"{it}\"]")).collect();
                format!(
                    "  moreover have \"holds the_interpretation {} the_state\" for the_interpretation the_state\n    \
                     using goal_{number} [{}]\n    {plain}\n  \
                     ultimately have \"valid {}\" by (rule valid_implied [OF _ validI])\n",
                    goal.name,
                    instances.join(",\n      "),
                    subject::after(subject, number)
                )
            }
            None => format!(
                "  from this goal_{number} have \"valid {}\" by (rule valid_implied)\n",
                subject::after(subject, number)
            ),
        };
        text += if number < goals.len() { "  note this\n" } else { "  then show ?thesis .\nqed\n" };
    }
    text
}

fn consequence(corollary: &Corollary, goals: &[String], theorem: &str, plain: &str) -> String {
    let Corollary { fixes, claim, interpretation, state, .. } = corollary;
    let (suffix, given) = match goals.len() {
        0 => ("", String::new()),
        count => ("_if", format!("OF {}, ", goal_names(count))),
    };
    format!(
        "theorem statement_plain{suffix}:\n{fixes}{}  shows \"{claim}\"\n  \
         using {theorem} [{given}THEN valid_holds,\n    of \"{interpretation}\"\n      \"{state}\"]\n  {plain}\n",
        assumptions(goals)
    )
}

fn refutation(corollary: &Corollary, computed: &str, plain: &str) -> String {
    let Corollary { fixes, claim, interpretation, .. } = corollary;
    format!(
        "theorem statement_plain:\n{fixes}  shows \"{claim}\"\n\
         proof (rule false_somewhere [OF counterexample, where p = statement\n    and M = \"{interpretation}\"], goal_cases)\n  \
         case 1\n  show ?case by {computed}\nnext\n  case 2\n  then show ?case\n    {plain}\nqed\n"
    )
}

fn refutation_by_meanings(corollary: &Corollary, computed: &str, plain: &str) -> String {
    let Corollary { claim, witnesses, .. } = corollary;
    let chosen: String =
        witnesses.iter().map(|it| format!("    apply (rule exI [of _ \"{it}\"])\n")).collect();
    format!(
        "theorem statement_plain:\n  shows \"{claim}\"\n\
         proof (rule false_for_some_meanings [OF counterexample, where p = statement], goal_cases)\n  \
         case 1\n  show ?case by {computed}\nnext\n  case (2 the_functions the_predicates)\n  \
         show ?case\n{chosen}    using 2 {plain}\nqed\n"
    )
}
