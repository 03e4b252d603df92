section \<open>Runs that are the same but for the variables that a reduction has for its own\<close>

theory Mimicry
  imports Reinterpret Steps
begin

declare fun_upd_apply [simp del] function_in.simps [simp del] wins_flow [simp del] wins_least [simp del]

text \<open>Each run of the first has a counterpart in the second.\<close>

definition mimics :: "(name \<Rightarrow> bool) \<Rightarrow> (state \<Rightarrow> state \<Rightarrow> bool) \<Rightarrow> (state \<Rightarrow> state \<Rightarrow> bool) \<Rightarrow> bool" where
  "mimics own A B \<longleftrightarrow> (\<forall>s z s'. same_except own s z \<longrightarrow> A s s' \<longrightarrow> (\<exists>z'. B z z' \<and> same_except own s' z'))"

lemma mimicsI:
  "(\<And>s z s'. same_except own s z \<Longrightarrow> A s s' \<Longrightarrow> \<exists>z'. B z z' \<and> same_except own s' z') \<Longrightarrow> mimics own A B"
  by (simp add: mimics_def)

lemma mimicsD: "mimics own A B \<Longrightarrow> same_except own s z \<Longrightarrow> A s s' \<Longrightarrow> \<exists>z'. B z z' \<and> same_except own s' z'"
  by (simp add: mimics_def)

lemma mimics_sequence: "mimics own A A' \<Longrightarrow> mimics own B B' \<Longrightarrow> mimics own (A OO B) (A' OO B')"
  unfolding mimics_def OO_def by meson

lemma mimics_choice: "mimics own A A' \<Longrightarrow> mimics own B B' \<Longrightarrow> mimics own (sup A B) (sup A' B')"
  unfolding mimics_def sup_apply sup_bool_def by meson

lemma mimics_loop:
  assumes "mimics own A A'"
  shows "mimics own A\<^sup>*\<^sup>* A'\<^sup>*\<^sup>*"
proof (rule mimicsI)
  fix s z s'
  assume "A\<^sup>*\<^sup>* s s'" and "same_except own s z"
  then show "\<exists>z'. A'\<^sup>*\<^sup>* z z' \<and> same_except own s' z'"
    by induction (blast, meson mimicsD [OF assms] rtranclp.rtrancl_into_rtrancl)
qed

lemmas mimics_parts = mimics_sequence mimics_choice mimics_loop

lemma mimics_then:
  "mimics own A B \<Longrightarrow> (\<And>s s'. B s s' \<Longrightarrow> \<exists>z'. C s z' \<and> same_except own s' z') \<Longrightarrow> mimics own A C"
  unfolding mimics_def by (meson same_except_trans)

lemma then_mimics:
  "mimics own B C \<Longrightarrow> (\<And>s s'. A s s' \<Longrightarrow> \<exists>z'. B s z' \<and> same_except own s' z') \<Longrightarrow> mimics own A C"
  unfolding mimics_def by (meson same_except_trans)

lemma after_carried:
  assumes "if is_box then mimics own B A else mimics own A B" and "same_except own s z" and "after is_box (A s) P"
    and "\<And>u u'. same_except own u u' \<Longrightarrow> P u \<Longrightarrow> Q u'"
  shows "after is_box (B z) Q"
proof (cases is_box)
  case True
  with assms(1,3) mimicsD [of own B A, OF _ same_except_sym [OF assms(2)]] show ?thesis
    by simp (blast intro: assms(4) [OF same_except_sym])
next
  case False
  with assms(1,3) mimicsD [of own A B, OF _ assms(2)] show ?thesis by simp (blast intro: assms(4))
qed

lemma after_ignores: "mimics own A A \<Longrightarrow> ignores own P \<Longrightarrow> ignores own (\<lambda>s. after is_box (A s) P)"
  by (rule ignoresI, rule after_carried [where own = own and A = A and P = P]) (auto dest: ignoresD)

subsection \<open>Flows\<close>

text \<open>\<open>s\<close>, with the variables that are \<open>own\<close> as they are in \<open>z\<close>.\<close>

definition mixed :: "(name \<Rightarrow> bool) \<Rightarrow> state \<Rightarrow> state \<Rightarrow> state" where
  "mixed own z s x = (if own x then z x else s x)"

lemma mixed_same [simp]: "same_except own s (mixed own z s)" "same_except own (mixed own z s) s"
  by (simp_all add: same_except_def mixed_def)

lemma mixed_back: "same_except own s z \<Longrightarrow> mixed own z s = z"
  by (simp add: same_except_def mixed_def fun_eq_iff)

lemma solves_mixed:
  "\<not> equations_any_free own system \<Longrightarrow> solves M system flow t \<Longrightarrow> solves M system (\<lambda>u. mixed own z (flow u)) t"
  by (erule solves_same [where flow = flow]) (simp, simp add: mixed_def)

definition flows_to :: "interpretation \<Rightarrow> equations \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> state \<Rightarrow> state \<Rightarrow> bool" where
  "flows_to M system inside s s' \<longleftrightarrow> (\<exists>flow duration. 0 \<le> duration \<and> flow 0 = s \<and> flow duration = s' \<and>
    (\<forall>t \<in> {0..duration}. solves M system flow t \<and> inside (flow t)))"

lemma run_flows_to: "run M (Ode system domain) = flows_to M system (holds M domain)"
  by (simp add: fun_eq_iff flows_to_def)

lemma flows_mimic:
  assumes "\<not> equations_any_free own system" and "\<And>u u'. same_except own u u' \<Longrightarrow> X u \<Longrightarrow> Y u'"
  shows "mimics own (flows_to M system X) (flows_to M system Y)"
  unfolding flows_to_def
proof (rule mimicsI, elim exE conjE, goal_cases)
  case (1 s z s' flow duration)
  then show ?case
    by (intro exI [of _ "mixed own z s'"] conjI exI [of _ "\<lambda>u. mixed own z (flow u)"] exI [of _ duration])
      (auto simp: mixed_back solves_mixed [OF assms(1)] intro: assms(2) [OF mixed_same(1)])
qed

theorem runs_mimic: "\<not> program_any_free own a \<Longrightarrow> mimics own (run M a) (run M a)"
proof (induction a rule: program_induction)
  case (Assign x e)
  then show ?case by (simp add: mimics_def value_same [of own] same_except_both)
next
  case (AssignAny x)
  show ?case by (auto simp: mimics_def intro: same_except_both)
next
  case (Test p)
  then show ?case by (simp add: mimics_def holds_same [of own])
next
  case (Ode system domain)
  then show ?case unfolding run_flows_to by (intro flows_mimic) (simp_all add: holds_same [of own])
next
  case (DualGame a)
  show ?case by (simp add: mimics_def)
qed (simp_all add: run_relations mimics_parts)

end
