section \<open>dTL: properties of every state that a trace passes, as formulas of plain dL\<close>

theory Dtl
  imports "../Rules/Ode" ExtendedSemantics
begin

declare fun_upd_apply [simp del] wins_flow [simp del] wins_least [simp del]

text \<open>\<open>p\<close> holds in every state of every trace. No statement of dTL has a dual.\<close>

primrec on_all_traces :: "program \<Rightarrow> formula \<Rightarrow> formula" where
  "on_all_traces (Assign x e) p = And p (Box (Assign x e) p)"
| "on_all_traces (AssignAny x) p = And p (Box (AssignAny x) p)"
| "on_all_traces (Test q) p = p"
| "on_all_traces (Ode system domain) p = And p (Box (Ode system domain) p)"
| "on_all_traces (Sequence a b) p = And (on_all_traces a p) (Box a (on_all_traces b p))"
| "on_all_traces (Choice a b) p = And (on_all_traces a p) (on_all_traces b p)"
| "on_all_traces (Loop a) p = Box (Loop a) (on_all_traces a p)"
| "on_all_traces (DualGame a) p = p"

text \<open>The runs of the program on which \<open>p\<close> holds in every state after the first.\<close>

primrec confined :: "program \<Rightarrow> formula \<Rightarrow> program" where
  "confined (Assign x e) p = Sequence (Assign x e) (Test p)"
| "confined (AssignAny x) p = Sequence (AssignAny x) (Test p)"
| "confined (Test q) p = Test q"
| "confined (Ode system domain) p = Ode system (And domain p)"
| "confined (Sequence a b) p = Sequence (confined a p) (confined b p)"
| "confined (Choice a b) p = Choice (confined a p) (confined b p)"
| "confined (Loop a) p = Loop (confined a p)"
| "confined (DualGame a) p = DualGame a"

lemma confined_game [simp]: "is_game (confined a p) \<longleftrightarrow> is_game a"
  by (induction a rule: program_induction) simp_all

lemma trace_starts: "trace M a s passed ending \<Longrightarrow> s \<in> passed"
  by (induction rule: trace.induct) auto

lemma trace_ends: "trace M a s passed ending \<Longrightarrow> ending = Some s' \<Longrightarrow> run M a s s' \<and> s' \<in> passed"
  by (induction arbitrary: s' rule: trace.induct) (auto intro: converse_rtranclp_into_rtranclp)

lemma flow_trace:
  assumes "run M (Ode system (And domain p)) s s'"
  shows "\<exists>passed. trace M (Ode system domain) s passed (Some s') \<and> (\<forall>z \<in> passed. holds M p z)"
proof -
  from assms obtain flow duration where "0 \<le> duration" "flow 0 = s" "flow duration = s'"
    and "\<forall>t \<in> {0..duration}. solves M system flow t \<and> holds M (And domain p) (flow t)"
    unfolding run.simps by blast
  with evolved [of duration M system flow domain] show ?thesis
    by (intro exI [of _ "flow ` {0..duration}"]) auto
qed

lemma confined_trace:
  "holds M p s \<Longrightarrow> run M (confined a p) s s' \<Longrightarrow>
    \<exists>passed. trace M a s passed (Some s') \<and> (\<forall>z \<in> passed. holds M p z)"
proof (induction a arbitrary: s s' rule: program_induction)
  case (Assign x e)
  then show ?case by (intro exI [of _ "{s, s'}"] conjI assigned) auto
next
  case (AssignAny x)
  then show ?case by (intro exI [of _ "{s, s'}"] conjI assigned_any) auto
next
  case (Test q)
  then show ?case by (intro exI [of _ "{s}"]) (auto intro: test_passed)
next
  case (Ode system domain)
  then show ?case unfolding confined.simps by (intro flow_trace)
next
  case (Sequence a b)
  then obtain middle where runs: "run M (confined a p) s middle" "run M (confined b p) middle s'" by auto
  obtain first where first: "trace M a s first (Some middle)" "\<forall>z \<in> first. holds M p z"
    using Sequence.IH(1) [OF Sequence.prems(1) runs(1)] by blast
  with trace_ends [OF first(1) refl] Sequence.IH(2) [OF _ runs(2)] obtain second
    where "trace M b middle second (Some s')" "\<forall>z \<in> second. holds M p z" by blast
  with first show ?case by (intro exI [of _ "first \<union> second"]) (auto intro: first_ended)
next
  case (Choice a b)
  then show ?case unfolding confined.simps run.simps by (meson chose_left chose_right)
next
  case (Loop a)
  from Loop.prems(2) have "(run M (confined a p))\<^sup>*\<^sup>* s s'" by simp
  from this Loop.prems(1) show ?case
  proof (induction rule: converse_rtranclp_induct)
    case base
    then show ?case by (intro exI [of _ "{s'}"]) (auto intro: loop_stopped)
  next
    case (step now middle)
    obtain first where first: "trace M a now first (Some middle)" "\<forall>z \<in> first. holds M p z"
      using Loop.IH [OF step.prems step(1)] by blast
    with trace_ends [OF first(1) refl] step.IH obtain second
      where "trace M (Loop a) middle second (Some s')" "\<forall>z \<in> second. holds M p z" by blast
    with first show ?case
      by (intro exI [of _ "first \<union> second"] conjI loop_repeated [OF first_ended]) auto
  qed
qed simp

lemma trace_confined:
  "trace M a s passed ending \<Longrightarrow> ending = Some s' \<Longrightarrow> \<forall>z \<in> passed. holds M p z \<Longrightarrow> run M (confined a p) s s'"
proof (induction arbitrary: s' rule: trace.induct)
  case (first_ended a s first middle b second ending)
  then show ?case by (simp add: ball_Un) blast
qed (auto intro: converse_rtranclp_into_rtranclp)

theorem on_some_trace:
  "holds M p s \<and> (\<exists>s'. run M (confined a p) s s') \<longleftrightarrow>
    (\<exists>passed s'. trace M a s passed (Some s') \<and> (\<forall>z \<in> passed. holds M p z))"
  by (meson confined_trace trace_confined trace_starts)

lemma run_trace: "run M a s s' \<Longrightarrow> \<exists>passed. trace M a s passed (Some s')"
proof -
  have "run M (confined a Truth) = run M a"
    by (induction a rule: program_induction; intro ext; simp)
  with confined_trace [of M Truth s a s'] show "run M a s s' \<Longrightarrow> ?thesis" by auto
qed

lemma trace_exists: "\<not> is_game a \<Longrightarrow> \<exists>passed ending. trace M a s passed ending"
proof (induction a arbitrary: s rule: program_induction)
  case (Ode system domain)
  show ?case using run_trace [OF stops_at_once] outside_domain by meson
next
  case (Sequence a b)
  then obtain passed ending where "trace M a s passed ending" by fastforce
  with Sequence show ?case unfolding is_game.simps by (cases ending) (meson first_aborted first_ended)+
next
  case (Choice a b)
  then show ?case unfolding is_game.simps by (meson chose_left)
qed (meson is_game.simps run.simps assigned assigned_any test_passed test_failed loop_stopped)+

definition passes :: "interpretation \<Rightarrow> program \<Rightarrow> state \<Rightarrow> state \<Rightarrow> bool" where
  "passes M a s z \<longleftrightarrow> (\<exists>passed ending. trace M a s passed ending \<and> z \<in> passed)"

lemma passes_start: "\<not> is_game a \<Longrightarrow> passes M a s s"
  unfolding passes_def by (meson trace_exists trace_starts)

lemma passes_end: "run M a s z \<Longrightarrow> passes M a s z"
  unfolding passes_def by (meson run_trace trace_ends)

lemma passes_first:
  assumes "passes M a s z" and "\<not> is_game b"
  shows "passes M (Sequence a b) s z"
proof -
  from assms(1) obtain passed ending where "trace M a s passed ending" "z \<in> passed"
    unfolding passes_def by blast
  then show ?thesis unfolding passes_def
    by (cases ending) (meson first_aborted first_ended trace_exists [OF assms(2)] UnI1)+
qed

lemma passes_second: "run M a s middle \<Longrightarrow> passes M b middle z \<Longrightarrow> passes M (Sequence a b) s z"
  unfolding passes_def by (meson run_trace first_ended UnI2)

lemma passes_round:
  assumes "(run M a)\<^sup>*\<^sup>* s middle" and "passes M a middle z" and "\<not> is_game a"
  shows "passes M (Loop a) s z"
proof -
  have again: "passes M (Loop a) u z" if "passes M (Sequence a (Loop a)) u z" for u
    using that unfolding passes_def by (meson loop_repeated)
  from assms(1) show ?thesis
    by (induction rule: converse_rtranclp_induct; intro again)
      (simp_all add: passes_first passes_second assms(2,3))
qed

lemma all_passed: "\<not> is_game a \<Longrightarrow> (\<And>z. passes M a s z \<Longrightarrow> holds M p z) \<Longrightarrow> holds M (on_all_traces a p) s"
proof (induction a arbitrary: s rule: program_induction)
  case (Sequence a b)
  then show ?case by (simp add: wins_run) (meson passes_first passes_second)
next
  case (Choice a b)
  then show ?case by (simp add: passes_def) (meson chose_left chose_right)
next
  case (Loop a)
  then show ?case by (simp add: wins_run) (meson passes_round)
qed (auto simp: wins_run passes_start passes_end simp del: wins.simps run.simps)

lemma on_all_traces_now: "\<not> is_game a \<Longrightarrow> holds M (on_all_traces a p) s \<Longrightarrow> holds M p s"
  by (induction a rule: program_induction) (auto simp: wins_run simp del: wins.simps run.simps(4))

lemma passed_all:
  "trace M a s passed ending \<Longrightarrow> \<not> is_game a \<Longrightarrow> holds M (on_all_traces a p) s \<Longrightarrow> \<forall>z \<in> passed. holds M p z"
proof (induction rule: trace.induct)
  case (evolved duration system flow domain)
  with box_along [of M system domain p flow duration] show ?case
    by (simp add: follows_def del: holds.simps(12))
next
  case (first_ended a s first middle b second ending)
  with trace_ends [OF first_ended(1) refl] show ?case by (auto simp: wins_run)
next
  case (loop_stopped a s)
  then show ?case using on_all_traces_now by blast
next
  case (loop_repeated a s passed ending)
  then show ?case by (simp add: wins_run) (meson converse_rtranclp_into_rtranclp rtranclp.rtrancl_refl)
qed auto

theorem on_all_traces_meaning:
  "\<not> is_game a \<Longrightarrow> holds M (on_all_traces a p) s \<longleftrightarrow>
    (\<forall>passed ending. trace M a s passed ending \<longrightarrow> (\<forall>z \<in> passed. holds M p z))"
  using passed_all all_passed [of a M s p] unfolding passes_def by meson

end
