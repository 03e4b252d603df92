section \<open>What the rules for differential equations share\<close>

theory Flow
  imports LieDerivative Programs
begin

text \<open>A solution that stays in the domain for the given time.\<close>

definition follows :: "interpretation \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> (real \<Rightarrow> state) \<Rightarrow> real \<Rightarrow> bool" where
  "follows M system domain flow duration \<longleftrightarrow>
    (\<forall>t \<in> {0..duration}. solves M system flow t \<and> holds M domain (flow t))"

lemma run_ode:
  "run M (Ode system domain) s s' \<longleftrightarrow> (\<exists>flow duration.
    0 \<le> duration \<and> flow 0 = s \<and> flow duration = s' \<and> follows M system domain flow duration)"
  by (simp only: run.simps follows_def)

lemma followsD:
  assumes "follows M system domain flow duration" and "t \<in> {0..duration}"
  shows "solves M system flow t" and "holds M domain (flow t)"
  using assms by (simp_all add: follows_def)

text \<open>A box speaks of every moment, since a flow may stop at any.\<close>

lemma box_along:
  assumes "holds M (Box (Ode system domain) post) (flow 0)"
    and "follows M system domain flow duration" and "t \<in> {0..duration}"
  shows "holds M post (flow t)"
proof -
  from assms(2,3) have "follows M system domain flow t" and "0 \<le> t" by (auto simp: follows_def)
  with assms(1) show ?thesis unfolding holds_box_ode run_ode by blast
qed

text \<open>Applies a rule to the parts of its goal \<open>[{D & Q}]P\<close>.\<close>

definition on_flow ::
  "formula \<Rightarrow> (equations \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> premise list option) \<Rightarrow> inference option"
where
  "on_flow goal rule = (case goal of
    Box (Ode system domain) post \<Rightarrow> map_option (Inference [(Right, goal)] None) (rule system domain post)
  | _ \<Rightarrow> None)"

lemma on_flow_sound [case_names along]:
  assumes "\<And>M system domain post flow duration premises.
    goal = Box (Ode system domain) post \<Longrightarrow> rule system domain post = Some premises \<Longrightarrow>
    list_all (excluded M (flow 0)) premises \<Longrightarrow> 0 \<le> duration \<Longrightarrow>
    follows M system domain flow duration \<Longrightarrow> holds M post (flow duration)"
  shows "sound (on_flow goal rule)"
  by (auto simp: on_flow_def sound_def run_ode simp del: run.simps intro: assms
      split: formula.split program.split)

text \<open>The premise \<open>G, Q \<turnstile> P\<close>.\<close>

definition initially :: "formula \<Rightarrow> formula \<Rightarrow> premise" where
  "initially domain post = With All [(Left, domain), (Right, post)]"

text \<open>The premise \<open>C, Q \<turnstile>\<close> with more formulas added, which speaks of every state on the flow.\<close>

definition throughout :: "equations \<Rightarrow> formula \<Rightarrow> signed list \<Rightarrow> premise" where
  "throughout system domain added = With (constants (Ode system domain)) ((Left, domain) # added)"

text \<open>The premise \<open>C, Q \<turnstile> F1 \<and> (F2 \<and> \<dots> true)\<close>.\<close>

definition all_throughout :: "equations \<Rightarrow> formula \<Rightarrow> formula list \<Rightarrow> premise" where
  "all_throughout system domain facts = throughout system domain [(Right, foldr And facts Truth)]"

definition all_guards :: "equations \<Rightarrow> term list \<Rightarrow> formula list" where
  "all_guards system terms = concat (map (guards system) terms)"

context
  fixes M system domain flow duration
  assumes along: "follows M system domain flow duration"
begin

lemma initially_shows:
  "excluded M (flow 0) (initially domain post) \<Longrightarrow> 0 \<le> duration \<Longrightarrow> holds M post (flow 0)"
  using followsD(2) [OF along, of 0] by (simp add: initially_def)

lemma throughout_shows:
  assumes "excluded M (flow 0) (throughout system domain added)" and "t \<in> {0..duration}"
  shows "\<not> list_all (assumed M (flow t)) added"
  using assms(1) followsD(2) [OF along assms(2)] solves_constant [OF followsD(1) [OF along assms(2)], of t]
  by (auto simp: throughout_def)

lemma all_throughout_shows:
  assumes "excluded M (flow 0) (all_throughout system domain facts)" and "t \<in> {0..duration}"
  shows "list_all (\<lambda>p. holds M p (flow t)) facts"
proof -
  from throughout_shows [OF assms [unfolded all_throughout_def]]
  have "holds M (foldr And facts Truth) (flow t)" by simp
  then show ?thesis by (induction facts) simp_all
qed

text \<open>Terms have their Lie derivatives on a flow on which their guards hold.\<close>

lemma guarded_rates:
  assumes "excluded M (flow 0) (all_throughout system domain facts)"
    and "set (all_guards system terms) \<subseteq> set facts" and "list_all (has_lie system) terms"
    and "e \<in> set terms" and inside: "t \<in> {0..duration}"
  shows "has_rate (\<lambda>u. value M e (flow u)) t (value M (lie system e) (flow t))"
  using assms(2-4) all_throughout_shows [OF assms(1) inside]
  by (intro lie_sound followsD(1) [OF along inside]) (auto simp: list_all_iff all_guards_def)

end

end
