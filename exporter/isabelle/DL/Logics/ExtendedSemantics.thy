section \<open>The syntax and meaning of DAL, dTL and PdTL, around those of plain dL\<close>

text \<open>A theorem of these logics is read with this theory, \<open>ClosureSemantics\<close>, \<open>Semantics\<close> and \<open>Notations\<close>.\<close>

theory ExtendedSemantics
  imports ClosureSemantics
begin

datatype (plugins only: code) extended_program =
    Hybrid program
  | Flow "name list" equations formula \<comment> \<open>inputs, equations and domain\<close>
  | Jump "name list" equations formula \<comment> \<open>inputs, simultaneous assignments and condition\<close>
  | AssignAll equations
  | ExtSequence extended_program extended_program
  | ExtChoice extended_program extended_program
  | ExtLoop extended_program

datatype (plugins only: code) extended =
    Plain formula
  | ExtNot extended
  | ExtAnd extended extended
  | ExtOr extended extended
  | ExtImply extended extended
  | ExtEquiv extended extended
  | ExtForAll name extended
  | ExtThereExists name extended
  | ExtBox extended_program extended
  | ExtDiamond extended_program extended
  | BoxAlways extended_program extended
  | DiamondEventually extended_program extended
  | BoxEventually extended_program extended
  | DiamondAlways extended_program extended
  | AlmostAlways extended_program extended
  | AlmostAlwaysIn extended_program "name list" extended \<comment> \<open>with the variables that the closure moves\<close>
  | Closure "name list" extended

subsection \<open>Programs. No statement of these logics has a dual.\<close>

text \<open>\<open>chosen\<close> is \<open>s\<close> with any values for the inputs, which are local to a flow or a jump.\<close>

definition with_inputs :: "name list \<Rightarrow> state \<Rightarrow> state \<Rightarrow> bool" where
  "with_inputs inputs s chosen \<longleftrightarrow> (\<forall>x. x \<notin> set inputs \<longrightarrow> chosen x = s x)"

text \<open>At time \<open>t\<close>, the values of the inputs in \<open>chosen\<close> give both the derivatives and the domain.\<close>

definition drives ::
  "interpretation \<Rightarrow> name list \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> (real \<Rightarrow> state) \<Rightarrow> real \<Rightarrow> state \<Rightarrow> bool"
where
  "drives M inputs system domain flow t chosen \<longleftrightarrow>
    with_inputs inputs (flow t) chosen \<and> holds M domain chosen \<and>
    (\<forall>x e. map_of system x = Some e \<longrightarrow> ((\<lambda>u. flow u x) has_real_derivative value M e chosen) (at t)) \<and>
    (\<forall>x u. map_of system x = None \<longrightarrow> flow u x = flow 0 x)"

text \<open>\<open>s\<close> after the assignments, whose terms are read in \<open>chosen\<close>.\<close>

definition assigned_at_once :: "interpretation \<Rightarrow> equations \<Rightarrow> state \<Rightarrow> state \<Rightarrow> state" where
  "assigned_at_once M assignments chosen s x =
    (case map_of assignments x of Some e \<Rightarrow> value M e chosen | None \<Rightarrow> s x)"

primrec extended_run :: "interpretation \<Rightarrow> extended_program \<Rightarrow> state \<Rightarrow> state \<Rightarrow> bool" where
  "extended_run M (Hybrid a) s s' \<longleftrightarrow> run M a s s'"
| flow_run: "extended_run M (Flow inputs system domain) s s' \<longleftrightarrow> (\<exists>flow duration.
    0 \<le> duration \<and> flow 0 = s \<and> flow duration = s' \<and>
    (\<forall>t \<in> {0..duration}. \<exists>chosen. drives M inputs system domain flow t chosen))"
| "extended_run M (Jump inputs assignments condition) s s' \<longleftrightarrow> (\<exists>chosen.
    with_inputs inputs s chosen \<and> holds M condition chosen \<and> s' = assigned_at_once M assignments chosen s)"
| "extended_run M (AssignAll assignments) s s' \<longleftrightarrow> s' = assigned_at_once M assignments s s"
| "extended_run M (ExtSequence a b) s s' \<longleftrightarrow>
    (\<exists>middle. extended_run M a s middle \<and> extended_run M b middle s')"
| "extended_run M (ExtChoice a b) s s' \<longleftrightarrow> extended_run M a s s' \<or> extended_run M b s s'"
| "extended_run M (ExtLoop a) s s' \<longleftrightarrow> (extended_run M a)\<^sup>*\<^sup>* s s'"

subsection \<open>Traces\<close>

text \<open>
  A program, taken apart into what happens at an instant and what takes time. No statement of dTL or
  PdTL has a jump or a flow with inputs.
\<close>

datatype (plugins only: code) timed =
    Instant extended_program
  | Testing formula
  | Evolving equations formula
  | InTurn timed timed
  | Either timed timed
  | Repeating timed

primrec plain_in_time :: "program \<Rightarrow> timed" where
  "plain_in_time (Assign x e) = Instant (Hybrid (Assign x e))"
| "plain_in_time (AssignAny x) = Instant (Hybrid (AssignAny x))"
| "plain_in_time (Test p) = Testing p"
| "plain_in_time (Ode system domain) = Evolving system domain"
| "plain_in_time (Sequence a b) = InTurn (plain_in_time a) (plain_in_time b)"
| "plain_in_time (Choice a b) = Either (plain_in_time a) (plain_in_time b)"
| "plain_in_time (Loop a) = Repeating (plain_in_time a)"
| "plain_in_time (DualGame a) = Instant (Hybrid (DualGame a))"

primrec in_time :: "extended_program \<Rightarrow> timed" where
  "in_time (Hybrid a) = plain_in_time a"
| "in_time (Flow inputs system domain) = Instant (Flow inputs system domain)"
| "in_time (Jump inputs assignments condition) = Instant (Jump inputs assignments condition)"
| "in_time (AssignAll assignments) = Instant (AssignAll assignments)"
| "in_time (ExtSequence a b) = InTurn (in_time a) (in_time b)"
| "in_time (ExtChoice a b) = Either (in_time a) (in_time b)"
| "in_time (ExtLoop a) = Repeating (in_time a)"

primrec untimed :: "timed \<Rightarrow> extended_program" where
  "untimed (Instant a) = a"
| "untimed (Testing p) = Hybrid (Test p)"
| "untimed (Evolving system domain) = Hybrid (Ode system domain)"
| "untimed (InTurn a b) = ExtSequence (untimed a) (untimed b)"
| "untimed (Either a b) = ExtChoice (untimed a) (untimed b)"
| "untimed (Repeating a) = ExtLoop (untimed a)"

text \<open>
  \<open>trace M a s passed ending\<close>: from \<open>s\<close>, one execution of \<open>a\<close> passes exactly the states \<open>passed\<close>. It
  ends in \<open>Some\<close> state, or aborts with \<open>None\<close>: at a failed test, or at a differential equation that
  starts outside its domain. The order of the states matters to no formula.
\<close>

inductive trace :: "interpretation \<Rightarrow> timed \<Rightarrow> state \<Rightarrow> state set \<Rightarrow> state option \<Rightarrow> bool" for M where
  changed: "extended_run M a s s' \<Longrightarrow> trace M (Instant a) s {s, s'} (Some s')"
| stuck: "\<forall>s'. \<not> extended_run M a s s' \<Longrightarrow> trace M (Instant a) s {s} None"
| test_passed: "holds M p s \<Longrightarrow> trace M (Testing p) s {s} (Some s)"
| test_failed: "\<not> holds M p s \<Longrightarrow> trace M (Testing p) s {s} None"
| evolved: "0 \<le> duration \<Longrightarrow> \<forall>t \<in> {0..duration}. solves M system flow t \<and> holds M domain (flow t) \<Longrightarrow>
    trace M (Evolving system domain) (flow 0) (flow ` {0..duration}) (Some (flow duration))"
| outside_domain: "\<not> holds M domain s \<Longrightarrow> trace M (Evolving system domain) s {s} None"
| first_aborted: "trace M a s passed None \<Longrightarrow> trace M (InTurn a b) s passed None"
| first_ended: "trace M a s first (Some middle) \<Longrightarrow> trace M b middle second ending \<Longrightarrow>
    trace M (InTurn a b) s (first \<union> second) ending"
| chose_left: "trace M a s passed ending \<Longrightarrow> trace M (Either a b) s passed ending"
| chose_right: "trace M b s passed ending \<Longrightarrow> trace M (Either a b) s passed ending"
| loop_stopped: "trace M (Repeating a) s {s} (Some s)"
| loop_repeated: "trace M (InTurn a (Repeating a)) s passed ending \<Longrightarrow> trace M (Repeating a) s passed ending"

subsection \<open>What holds almost always\<close>

text \<open>Intervals whose widths add up to at most the budget cover the moments.\<close>

definition covered :: "real set \<Rightarrow> real \<Rightarrow> bool" where
  "covered moments budget \<longleftrightarrow> (\<exists>start width :: nat \<Rightarrow> real.
    (\<forall>n. 0 \<le> width n) \<and> (\<forall>n. sum width {..<n} \<le> budget) \<and> (\<forall>t \<in> moments. \<exists>n. t \<in> {start n..start n + width n}))"

text \<open>The moments have Lebesgue measure zero.\<close>

definition takes_no_time :: "real set \<Rightarrow> bool" where
  "takes_no_time moments \<longleftrightarrow> (\<forall>budget > 0. covered moments budget)"

definition hardly_fails :: "interpretation \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> state \<Rightarrow> bool" where
  "hardly_fails M P system domain s \<longleftrightarrow> (\<forall>flow duration. flow 0 = s \<longrightarrow>
    (\<forall>t \<in> {0..duration}. solves M system flow t \<and> holds M domain (flow t)) \<longrightarrow>
    takes_no_time {t \<in> {0..duration}. \<not> P (flow t)})"

text \<open>
  On every trace from \<open>s\<close>, aborted ones too, \<open>resting\<close> holds in the states between which no time
  passes, and \<open>flowing\<close> holds of each differential equation where it starts.
\<close>

primrec at_each_part ::
  "interpretation \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> (equations \<Rightarrow> formula \<Rightarrow> state \<Rightarrow> bool) \<Rightarrow> timed \<Rightarrow> state \<Rightarrow> bool"
where
  "at_each_part M resting flowing (Instant a) s \<longleftrightarrow> resting s \<and> (\<forall>s'. extended_run M a s s' \<longrightarrow> resting s')"
| "at_each_part M resting flowing (Testing p) s \<longleftrightarrow> resting s"
| "at_each_part M resting flowing (Evolving system domain) s \<longleftrightarrow> resting s \<and> flowing system domain s"
| "at_each_part M resting flowing (InTurn a b) s \<longleftrightarrow> at_each_part M resting flowing a s \<and>
    (\<forall>middle. extended_run M (untimed a) s middle \<longrightarrow> at_each_part M resting flowing b middle)"
| "at_each_part M resting flowing (Either a b) s \<longleftrightarrow>
    at_each_part M resting flowing a s \<and> at_each_part M resting flowing b s"
| "at_each_part M resting flowing (Repeating a) s \<longleftrightarrow>
    (\<forall>middle. extended_run M (ExtLoop (untimed a)) s middle \<longrightarrow> at_each_part M resting flowing a middle)"

text \<open>A trace has finitely many flows, so \<open>P\<close> fails for no time on it if it does so on each.\<close>

definition almost_always :: "interpretation \<Rightarrow> (name \<Rightarrow> bool) \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> timed \<Rightarrow> state \<Rightarrow> bool" where
  "almost_always M moving P = at_each_part M (in_closure moving P) (hardly_fails M P)"

subsection \<open>Formulas\<close>

text \<open>Aborted traces count for \<open>BoxAlways\<close> and \<open>DiamondEventually\<close>, but not for the next two.\<close>

primrec extended_holds :: "interpretation \<Rightarrow> extended \<Rightarrow> state \<Rightarrow> bool" where
  "extended_holds M (Plain p) s \<longleftrightarrow> holds M p s"
| "extended_holds M (ExtNot p) s \<longleftrightarrow> \<not> extended_holds M p s"
| "extended_holds M (ExtAnd p q) s \<longleftrightarrow> extended_holds M p s \<and> extended_holds M q s"
| "extended_holds M (ExtOr p q) s \<longleftrightarrow> extended_holds M p s \<or> extended_holds M q s"
| "extended_holds M (ExtImply p q) s \<longleftrightarrow> (extended_holds M p s \<longrightarrow> extended_holds M q s)"
| "extended_holds M (ExtEquiv p q) s \<longleftrightarrow> (extended_holds M p s \<longleftrightarrow> extended_holds M q s)"
| "extended_holds M (ExtForAll x p) s \<longleftrightarrow> (\<forall>v. extended_holds M p (s(x := v)))"
| "extended_holds M (ExtThereExists x p) s \<longleftrightarrow> (\<exists>v. extended_holds M p (s(x := v)))"
| "extended_holds M (ExtBox a p) s \<longleftrightarrow> (\<forall>s'. extended_run M a s s' \<longrightarrow> extended_holds M p s')"
| "extended_holds M (ExtDiamond a p) s \<longleftrightarrow> (\<exists>s'. extended_run M a s s' \<and> extended_holds M p s')"
| "extended_holds M (BoxAlways a p) s \<longleftrightarrow>
    (\<forall>passed ending. trace M (in_time a) s passed ending \<longrightarrow> (\<forall>z \<in> passed. extended_holds M p z))"
| "extended_holds M (DiamondEventually a p) s \<longleftrightarrow>
    (\<exists>passed ending. trace M (in_time a) s passed ending \<and> (\<exists>z \<in> passed. extended_holds M p z))"
| "extended_holds M (BoxEventually a p) s \<longleftrightarrow>
    (\<forall>passed s'. trace M (in_time a) s passed (Some s') \<longrightarrow> (\<exists>z \<in> passed. extended_holds M p z))"
| "extended_holds M (DiamondAlways a p) s \<longleftrightarrow>
    (\<exists>passed s'. trace M (in_time a) s passed (Some s') \<and> (\<forall>z \<in> passed. extended_holds M p z))"
| "extended_holds M (AlmostAlways a p) s \<longleftrightarrow> almost_always M (\<lambda>_. True) (extended_holds M p) (in_time a) s"
| "extended_holds M (AlmostAlwaysIn a moved p) s \<longleftrightarrow>
    almost_always M (\<lambda>x. x \<in> set moved) (extended_holds M p) (in_time a) s"
| "extended_holds M (Closure moved p) s \<longleftrightarrow> in_closure (\<lambda>x. x \<in> set moved) (extended_holds M p) s"

definition extended_valid :: "extended \<Rightarrow> bool" where
  "extended_valid p \<longleftrightarrow> (\<forall>M s. extended_holds M p s)"

end
