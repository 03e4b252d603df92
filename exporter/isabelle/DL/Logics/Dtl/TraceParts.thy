section \<open>What holds on all traces, or on some, said by recursion on the program\<close>

theory TraceParts
  imports "../ExtendedRuns"
begin

lemma trace_starts: "trace M a s passed ending \<Longrightarrow> s \<in> passed"
  by (induction rule: trace.induct) auto

lemma trace_ends: "trace M a s passed ending \<Longrightarrow> ending = Some s' \<Longrightarrow> extended_run M (untimed a) s s' \<and> s' \<in> passed"
  by (induction arbitrary: s' rule: trace.induct) (auto intro: converse_rtranclp_into_rtranclp)

subsection \<open>Some trace\<close>

text \<open>The runs on which \<open>P\<close> holds in every state after the first.\<close>

primrec runs_within :: "interpretation \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> timed \<Rightarrow> state \<Rightarrow> state \<Rightarrow> bool" where
  "runs_within M P (Instant a) = (\<lambda>s s'. extended_run M a s s' \<and> P s')"
| "runs_within M P (Testing p) = run M (Test p)"
| "runs_within M P (Evolving system domain) = flows_to M system (\<lambda>z. holds M domain z \<and> P z)"
| "runs_within M P (InTurn a b) = runs_within M P a OO runs_within M P b"
| "runs_within M P (Either a b) = sup (runs_within M P a) (runs_within M P b)"
| "runs_within M P (Repeating a) = (runs_within M P a)\<^sup>*\<^sup>*"

lemma within_trace:
  "P s \<Longrightarrow> runs_within M P a s s' \<Longrightarrow> \<exists>passed. trace M a s passed (Some s') \<and> (\<forall>z \<in> passed. P z)"
proof (induction a arbitrary: s s')
  case (Instant a)
  then show ?case by (intro exI [of _ "{s, s'}"] conjI changed) auto
next
  case (Testing q)
  then show ?case by (intro exI [of _ "{s}"]) (auto intro: test_passed)
next
  case (Evolving system domain)
  then obtain flow duration where "0 \<le> duration" "flow 0 = s" "flow duration = s'"
    and "\<forall>t \<in> {0..duration}. solves M system flow t \<and> holds M domain (flow t) \<and> P (flow t)"
    unfolding runs_within.simps flows_to_def by blast
  with evolved [of duration M system flow domain] show ?case by (intro exI [of _ "flow ` {0..duration}"]) auto
next
  case (InTurn a b)
  then obtain middle where runs: "runs_within M P a s middle" "runs_within M P b middle s'" by auto
  obtain first where first: "trace M a s first (Some middle)" "\<forall>z \<in> first. P z"
    using InTurn.IH(1) [OF InTurn.prems(1) runs(1)] by blast
  with trace_ends [OF first(1) refl] InTurn.IH(2) [OF _ runs(2)] obtain second
    where "trace M b middle second (Some s')" "\<forall>z \<in> second. P z" by blast
  with first show ?case by (intro exI [of _ "first \<union> second"]) (auto intro: first_ended)
next
  case (Either a b)
  then show ?case unfolding runs_within.simps sup_apply sup_bool_def by (meson chose_left chose_right)
next
  case (Repeating a)
  from Repeating.prems(2) have "(runs_within M P a)\<^sup>*\<^sup>* s s'" by simp
  from this Repeating.prems(1) show ?case
  proof (induction rule: converse_rtranclp_induct)
    case base
    then show ?case by (intro exI [of _ "{s'}"]) (auto intro: loop_stopped)
  next
    case (step now middle)
    obtain first where first: "trace M a now first (Some middle)" "\<forall>z \<in> first. P z"
      using Repeating.IH [OF step.prems step(1)] by blast
    with trace_ends [OF first(1) refl] step.IH obtain second
      where "trace M (Repeating a) middle second (Some s')" "\<forall>z \<in> second. P z" by blast
    with first show ?case by (intro exI [of _ "first \<union> second"] conjI loop_repeated [OF first_ended]) auto
  qed
qed

lemma trace_within: "trace M a s passed ending \<Longrightarrow> ending = Some s' \<Longrightarrow> \<forall>z \<in> passed. P z \<Longrightarrow> runs_within M P a s s'"
proof (induction arbitrary: s' rule: trace.induct)
  case (first_ended a s first middle b second ending)
  then show ?case by (simp add: ball_Un) blast
qed (auto simp: flows_to_def intro: converse_rtranclp_into_rtranclp)

definition on_some_trace :: "interpretation \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> timed \<Rightarrow> state \<Rightarrow> bool" where
  "on_some_trace M P a s \<longleftrightarrow> P s \<and> (\<exists>s'. runs_within M P a s s')"

theorem on_some_trace_iff:
  "on_some_trace M P a s \<longleftrightarrow> (\<exists>passed s'. trace M a s passed (Some s') \<and> (\<forall>z \<in> passed. P z))"
  unfolding on_some_trace_def using within_trace [of P s M a] trace_within [of M a s _ _ _ P] trace_starts [of M a s]
  by metis

subsection \<open>All traces\<close>

lemma run_trace: "extended_run M (untimed a) s s' \<Longrightarrow> \<exists>passed. trace M a s passed (Some s')"
proof -
  have "runs_within M (\<lambda>_. True) a = extended_run M (untimed a)"
    by (induction a) (simp_all add: extended_relations run_flows_to)
  with within_trace [of "\<lambda>_. True" s M a s'] show "extended_run M (untimed a) s s' \<Longrightarrow> ?thesis" by auto
qed

lemma trace_exists: "\<exists>passed ending. trace M a s passed ending"
proof (induction a arbitrary: s)
  case (Evolving system domain)
  from run_trace [of M "Evolving system domain" s s] stops_at_once [of M domain s system] show ?case
    unfolding untimed.simps extended_relations by (meson outside_domain)
next
  case (InTurn a b)
  then obtain passed ending where "trace M a s passed ending" by blast
  with InTurn show ?case by (cases ending) (meson first_aborted first_ended)+
qed (meson changed stuck test_passed test_failed chose_left loop_stopped)+

definition passes :: "interpretation \<Rightarrow> timed \<Rightarrow> state \<Rightarrow> state \<Rightarrow> bool" where
  "passes M a s z \<longleftrightarrow> (\<exists>passed ending. trace M a s passed ending \<and> z \<in> passed)"

lemma passes_start: "passes M a s s"
  unfolding passes_def by (meson trace_exists trace_starts)

lemma passes_end: "extended_run M (untimed a) s z \<Longrightarrow> passes M a s z"
  unfolding passes_def by (meson run_trace trace_ends)

lemma passes_first:
  assumes "passes M a s z"
  shows "passes M (InTurn a b) s z"
proof -
  from assms obtain passed ending where "trace M a s passed ending" "z \<in> passed" unfolding passes_def by blast
  then show ?thesis unfolding passes_def by (cases ending) (meson first_aborted first_ended trace_exists UnI1)+
qed

lemma passes_second: "extended_run M (untimed a) s middle \<Longrightarrow> passes M b middle z \<Longrightarrow> passes M (InTurn a b) s z"
  unfolding passes_def by (meson run_trace first_ended UnI2)

lemma passes_round:
  assumes "(extended_run M (untimed a))\<^sup>*\<^sup>* s middle" and "passes M a middle z"
  shows "passes M (Repeating a) s z"
proof -
  have again: "passes M (Repeating a) u z" if "passes M (InTurn a (Repeating a)) u z" for u
    using that unfolding passes_def by (meson loop_repeated)
  from assms(1) show ?thesis
    by (induction rule: converse_rtranclp_induct; intro again) (simp_all add: passes_first passes_second assms(2))
qed

definition on_all_traces :: "interpretation \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> timed \<Rightarrow> state \<Rightarrow> bool" where
  "on_all_traces M P = at_each_part M P (\<lambda>system domain s. after True (run M (Ode system domain) s) P)"

lemma all_passed: "(\<And>z. passes M a s z \<Longrightarrow> P z) \<Longrightarrow> on_all_traces M P a s"
  unfolding on_all_traces_def
proof (induction a arbitrary: s)
  case (InTurn a b)
  then show ?case unfolding at_each_part.simps by (meson passes_first passes_second)
next
  case (Either a b)
  then show ?case unfolding at_each_part.simps passes_def by (meson chose_left chose_right)
next
  case (Repeating a)
  then show ?case unfolding at_each_part.simps extended_relations by (meson passes_round)
qed (auto simp: passes_start passes_end simp del: run.simps)

lemma resting_now: "at_each_part M P flowing a s \<Longrightarrow> P s"
  by (induction a) auto

lemma passed_all: "trace M a s passed ending \<Longrightarrow> on_all_traces M P a s \<Longrightarrow> \<forall>z \<in> passed. P z"
  unfolding on_all_traces_def
proof (induction rule: trace.induct)
  case (evolved duration system flow domain)
  then have "run M (Ode system domain) (flow 0) (flow t)" if "t \<in> {0..duration}" for t
    using that unfolding run.simps by (intro exI [of _ flow] exI [of _ t]) simp
  with evolved.prems show ?case by (simp del: run.simps)
next
  case (first_ended a s first middle b second ending)
  with trace_ends [OF first_ended(1) refl] show ?case unfolding at_each_part.simps by blast
next
  case (loop_stopped a s)
  then show ?case using resting_now by blast
next
  case (loop_repeated a s passed ending)
  from loop_repeated.prems show ?case
    by (intro loop_repeated.IH) (auto simp del: run.simps intro: converse_rtranclp_into_rtranclp)
qed (auto simp del: run.simps)

theorem on_all_traces_iff:
  "on_all_traces M P a s \<longleftrightarrow> (\<forall>passed ending. trace M a s passed ending \<longrightarrow> (\<forall>z \<in> passed. P z))"
  using passed_all all_passed [of M a s P] unfolding passes_def by meson

lemma temporal_holds [simp]:
  "extended_holds M (BoxAlways a p) s \<longleftrightarrow> on_all_traces M (extended_holds M p) (in_time a) s"
  "extended_holds M (DiamondEventually a p) s \<longleftrightarrow> \<not> on_all_traces M (\<lambda>z. \<not> extended_holds M p z) (in_time a) s"
  "extended_holds M (BoxEventually a p) s \<longleftrightarrow> \<not> on_some_trace M (\<lambda>z. \<not> extended_holds M p z) (in_time a) s"
  "extended_holds M (DiamondAlways a p) s \<longleftrightarrow> on_some_trace M (extended_holds M p) (in_time a) s"
  by (auto simp: on_all_traces_iff on_some_trace_iff)

declare extended_holds.simps(11-14) [simp del]

end
