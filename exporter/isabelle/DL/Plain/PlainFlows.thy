section \<open>Differential equations in plain mathematics\<close>

text \<open>One real function for each variable, with one-sided derivatives at the ends.\<close>

theory PlainFlows
  imports "../Analysis/Tangents" PlainPrograms
begin

declare fun_upd_apply [simp del]

fun some_paths :: "equations \<Rightarrow> (real \<Rightarrow> state) \<Rightarrow> ((real \<Rightarrow> state) \<Rightarrow> bool) \<Rightarrow> bool" where
  "some_paths [] flow P \<longleftrightarrow> P flow"
| "some_paths ((x, e) # rest) flow P \<longleftrightarrow> (\<exists>path. some_paths rest (\<lambda>t. (flow t)(x := path t)) P)"

fun all_paths :: "equations \<Rightarrow> (real \<Rightarrow> state) \<Rightarrow> ((real \<Rightarrow> state) \<Rightarrow> bool) \<Rightarrow> bool" where
  "all_paths [] flow P \<longleftrightarrow> P flow"
| "all_paths ((x, e) # rest) flow P \<longleftrightarrow> (\<forall>path. all_paths rest (\<lambda>t. (flow t)(x := path t)) P)"

fun every_equation :: "equations \<Rightarrow> (name \<Rightarrow> term \<Rightarrow> bool) \<Rightarrow> bool" where
  "every_equation [] P \<longleftrightarrow> True"
| "every_equation ((x, e) # rest) P \<longleftrightarrow> P x e \<and> every_equation rest P"

definition is_path :: "interpretation \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> state \<Rightarrow> real \<Rightarrow> (real \<Rightarrow> state) \<Rightarrow> bool" where
  "is_path M system domain s duration flow \<longleftrightarrow>
    0 \<le> duration \<and> every_equation system (\<lambda>x e. flow 0 x = s x) \<and>
    (\<forall>t \<in> {0..duration}. every_equation system (\<lambda>x e.
        ((\<lambda>u. flow u x) has_real_derivative value M e (flow t)) (at t within {0..duration})) \<and>
      holds M domain (flow t))"

lemma some_paths_iff:
  "some_paths system flow P \<longleftrightarrow> (\<exists>flow'. (\<forall>t. same_except (defines system) (flow t) (flow' t)) \<and> P flow')"
proof (induction system flow P rule: some_paths.induct)
  case (1 flow P)
  show ?case by (simp add: same_except_def defines_def flip: fun_eq_iff)
next
  case (2 x e rest flow P)
  have "(\<forall>t. same_except (defines ((x, e) # rest)) (flow t) (flow' t)) \<longleftrightarrow>
      (\<exists>path. \<forall>t. same_except (defines rest) ((flow t)(x := path t)) (flow' t))" for flow'
    by (auto simp: same_except_def defines_def fun_upd_apply intro: exI [of _ "\<lambda>t. flow' t x"])
  then show ?case unfolding some_paths.simps 2 by blast
qed

lemma all_paths_iff: "all_paths system flow P \<longleftrightarrow> \<not> some_paths system flow (\<lambda>flow. \<not> P flow)"
  by (induction system flow P rule: all_paths.induct) simp_all

lemma every_equation_iff:
  assumes "distinct (map fst system)"
  shows "every_equation system P \<longleftrightarrow> (\<forall>x e. map_of system x = Some e \<longrightarrow> P x e)"
  unfolding map_of_eq_Some_iff [OF assms] by (induction system P rule: every_equation.induct) auto

lemma path_runs:
  assumes distinct: "distinct (map fst system)" and path: "is_path M system domain s duration flow"
    and same: "\<And>t. same_except (defines system) s (flow t)"
  shows "run M (Ode system domain) s (flow duration)"
proof -
  note known = path [unfolded is_path_def every_equation_iff [OF distinct]]
  define longer where "longer u x = (case map_of system x of
    Some e \<Rightarrow> along_tangents duration (\<lambda>t. flow t x) (\<lambda>t. value M e (flow t)) u | None \<Rightarrow> s x)" for u x
  have inside: "longer t = flow t" if "t \<in> {0..duration}" for t
    using that same [of t] by (simp add: longer_def fun_eq_iff same_except_def defines_def split: option.split)
  have "solves M system longer t" if "t \<in> {0..duration}" for t
  proof (rule solvesI)
    fix x e
    assume found: "map_of system x = Some e"
    with known that show "has_rate (\<lambda>u. longer u x) t (value M e (longer t))"
      unfolding inside [OF that] using along_tangents_rate [OF that, of "\<lambda>t. flow t x" "\<lambda>t. value M e (flow t)"]
      by (simp add: longer_def)
  qed (simp add: longer_def)
  moreover have "flow 0 x = s x" for x
    using known same [of 0] by (cases "map_of system x") (auto simp: same_except_def defines_def)
  ultimately show ?thesis unfolding run.simps using known inside
    by (intro exI [of _ longer] exI [of _ duration]) auto
qed

lemma plain_flow:
  assumes "distinct (map fst system)"
  shows "wins M (Ode system domain) goal s \<longleftrightarrow> (\<exists>duration. some_paths system (\<lambda>_. s)
      (\<lambda>flow. is_path M system domain s duration flow \<and> goal (flow duration)))" (is "?wins goal \<longleftrightarrow> ?paths goal")
    and "forces M (Ode system domain) goal s \<longleftrightarrow> (\<forall>duration. all_paths system (\<lambda>_. s)
      (\<lambda>flow. is_path M system domain s duration flow \<longrightarrow> goal (flow duration)))"
proof -
  have "?paths goal" if "?wins goal" for goal
  proof -
    from that obtain flow duration where ends: "0 \<le> duration" "flow 0 = s" "goal (flow duration)"
      and along: "\<forall>t \<in> {0..duration}. solves M system flow t \<and> holds M domain (flow t)"
      unfolding wins_flow by blast
    then have "is_path M system domain s duration flow"
      by (auto simp: is_path_def every_equation_iff [OF assms]
          intro: has_field_derivative_at_within [OF solves_moving])
    moreover have "same_except (defines system) s (flow t)" for t
      using solves_constant [of M system flow 0 t] along ends by simp
    ultimately show ?thesis unfolding some_paths_iff using ends(3) by blast
  qed
  moreover have "?wins goal" if "?paths goal" for goal
    using that path_runs [OF assms] unfolding some_paths_iff wins_ode by blast
  ultimately have both: "?wins goal \<longleftrightarrow> ?paths goal" for goal by blast
  then show "?wins goal \<longleftrightarrow> ?paths goal" .
  show "forces M (Ode system domain) goal s \<longleftrightarrow> (\<forall>duration. all_paths system (\<lambda>_. s)
      (\<lambda>flow. is_path M system domain s duration flow \<longrightarrow> goal (flow duration)))"
    unfolding forces_def both all_paths_iff by simp
qed

end
