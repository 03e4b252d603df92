section \<open>The syntax and meaning of DAL and dTL, around those of plain dL\<close>

text \<open>A theorem of these logics is read with this theory, \<open>Semantics\<close> and \<open>Notations\<close>.\<close>

theory ExtendedSemantics
  imports "../Semantics"
begin

datatype (plugins only: code) extended_program =
    Hybrid program
  | Flow "name list" equations formula \<comment> \<open>inputs, equations and domain\<close>
  | Jump "name list" equations formula \<comment> \<open>inputs, simultaneous assignments and condition\<close>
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
  | BoxAlways program extended
  | DiamondEventually program extended
  | BoxEventually program extended
  | DiamondAlways program extended

subsection \<open>Programs of DAL\<close>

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

primrec extended_run :: "interpretation \<Rightarrow> extended_program \<Rightarrow> state \<Rightarrow> state \<Rightarrow> bool" where
  "extended_run M (Hybrid a) s s' \<longleftrightarrow> run M a s s'"
| "extended_run M (Flow inputs system domain) s s' \<longleftrightarrow> (\<exists>flow duration.
    0 \<le> duration \<and> flow 0 = s \<and> flow duration = s' \<and>
    (\<forall>t \<in> {0..duration}. \<exists>chosen. drives M inputs system domain flow t chosen))"
| "extended_run M (Jump inputs assignments condition) s s' \<longleftrightarrow> (\<exists>chosen.
    with_inputs inputs s chosen \<and> holds M condition chosen \<and>
    s' = (\<lambda>x. case map_of assignments x of Some e \<Rightarrow> value M e chosen | None \<Rightarrow> s x))"
| "extended_run M (ExtSequence a b) s s' \<longleftrightarrow>
    (\<exists>middle. extended_run M a s middle \<and> extended_run M b middle s')"
| "extended_run M (ExtChoice a b) s s' \<longleftrightarrow> extended_run M a s s' \<or> extended_run M b s s'"
| "extended_run M (ExtLoop a) s s' \<longleftrightarrow> (extended_run M a)\<^sup>*\<^sup>* s s'"

subsection \<open>Traces of dTL\<close>

text \<open>
  \<open>trace M a s passed ending\<close>: from \<open>s\<close>, one execution of \<open>a\<close> passes exactly the states \<open>passed\<close>. It
  ends in \<open>Some\<close> state, or aborts with \<open>None\<close>: at a failed test, or at a differential equation that
  starts outside its domain. The order of the states matters to no formula.
\<close>

inductive trace :: "interpretation \<Rightarrow> program \<Rightarrow> state \<Rightarrow> state set \<Rightarrow> state option \<Rightarrow> bool" for M where
  assigned: "run M (Assign x e) s s' \<Longrightarrow> trace M (Assign x e) s {s, s'} (Some s')"
| assigned_any: "run M (AssignAny x) s s' \<Longrightarrow> trace M (AssignAny x) s {s, s'} (Some s')"
| test_passed: "holds M p s \<Longrightarrow> trace M (Test p) s {s} (Some s)"
| test_failed: "\<not> holds M p s \<Longrightarrow> trace M (Test p) s {s} None"
| evolved: "0 \<le> duration \<Longrightarrow> \<forall>t \<in> {0..duration}. solves M system flow t \<and> holds M domain (flow t) \<Longrightarrow>
    trace M (Ode system domain) (flow 0) (flow ` {0..duration}) (Some (flow duration))"
| outside_domain: "\<not> holds M domain s \<Longrightarrow> trace M (Ode system domain) s {s} None"
| first_aborted: "trace M a s passed None \<Longrightarrow> trace M (Sequence a b) s passed None"
| first_ended: "trace M a s first (Some middle) \<Longrightarrow> trace M b middle second ending \<Longrightarrow>
    trace M (Sequence a b) s (first \<union> second) ending"
| chose_left: "trace M a s passed ending \<Longrightarrow> trace M (Choice a b) s passed ending"
| chose_right: "trace M b s passed ending \<Longrightarrow> trace M (Choice a b) s passed ending"
| loop_stopped: "trace M (Loop a) s {s} (Some s)"
| loop_repeated: "trace M (Sequence a (Loop a)) s passed ending \<Longrightarrow> trace M (Loop a) s passed ending"

subsection \<open>Formulas\<close>

text \<open>Aborted traces count for \<open>BoxAlways\<close> and \<open>DiamondEventually\<close>, and only there.\<close>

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
    (\<forall>passed ending. trace M a s passed ending \<longrightarrow> (\<forall>z \<in> passed. extended_holds M p z))"
| "extended_holds M (DiamondEventually a p) s \<longleftrightarrow>
    (\<exists>passed ending. trace M a s passed ending \<and> (\<exists>z \<in> passed. extended_holds M p z))"
| "extended_holds M (BoxEventually a p) s \<longleftrightarrow>
    (\<forall>passed s'. trace M a s passed (Some s') \<longrightarrow> (\<exists>z \<in> passed. extended_holds M p z))"
| "extended_holds M (DiamondAlways a p) s \<longleftrightarrow>
    (\<exists>passed s'. trace M a s passed (Some s') \<and> (\<forall>z \<in> passed. extended_holds M p z))"

definition extended_valid :: "extended \<Rightarrow> bool" where
  "extended_valid p \<longleftrightarrow> (\<forall>M s. extended_holds M p s)"

end
