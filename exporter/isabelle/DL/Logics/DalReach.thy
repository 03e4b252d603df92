section \<open>DAL: jumps, and what some run of a flow with inputs reaches\<close>

theory DalReach
  imports "../Rules/Solution" Conditions
begin

subsection \<open>Jumps\<close>

text \<open>No term reads a variable assigned before it, so assigning in turn is assigning at once.\<close>

fun in_any_order :: "equations \<Rightarrow> bool" where
  "in_any_order [] \<longleftrightarrow> True"
| "in_any_order ((x, e) # later) \<longleftrightarrow> \<not> equations_any_free (named x) later \<and> in_any_order later"

fun assigning :: "equations \<Rightarrow> formula \<Rightarrow> formula" where
  "assigning [] post = post"
| "assigning ((x, e) # later) post = Box (Assign x e) (assigning later post)"

lemma assigning_holds:
  "in_any_order assignments \<Longrightarrow> holds M (assigning assignments post) s \<Longrightarrow>
    holds M post (mapped_state M assignments s)"
proof (induction assignments post arbitrary: s rule: assigning.induct)
  case (2 x e later post)
  then have "mapped_state M ((x, e) # later) s = mapped_state M later (s(x := value M e s))"
    by (auto simp: mapped_state_def solved_for_def fun_eq_iff fun_upd_apply value_update named_def [of x x]
        dest: lookup_unmentioned split: option.split)
  with 2 show ?case by simp
qed (simp add: mapped_state_def solved_for_def)

lemma jump_holds:
  assumes "in_any_order assignments" and free: "\<not> any_free (among inputs) post"
    and "same_except (among inputs) s chosen" and "holds M (assigning assignments post) chosen"
  shows "holds M post (\<lambda>x. case map_of assignments x of Some e \<Rightarrow> value M e chosen | None \<Rightarrow> s x)"
  by (rule holds_same [OF _ free, THEN iffD2, OF _ assigning_holds [OF assms(1,4)]])
    (use assms(3) in \<open>simp add: same_except_def mapped_state_def solved_for_def split: option.split\<close>)

subsection \<open>Steering\<close>

text \<open>A term for each input leaves an ODE, and each of its runs is a run of the flow.\<close>

fun steered_term :: "equations \<Rightarrow> term \<Rightarrow> term" where
  "steered_term [] e = e"
| "steered_term ((u, c) # later) e = steered_term later (term_substitute u c e)"

definition steered :: "equations \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> program" where
  "steered choices system domain =
    Ode (map (\<lambda>(x, e). (x, steered_term choices e)) system) (at_time choices domain)"

lemma steering_chooses:
  "\<exists>chosen. with_inputs (map fst choices) s chosen \<and>
    (\<forall>p. holds M (at_time choices p) s \<longleftrightarrow> holds M p chosen) \<and>
    (\<forall>e. value M (steered_term choices e) s = value M e chosen)"
proof (induction choices)
  case Nil
  show ?case by (intro exI [of _ s]) (simp add: with_inputs_def)
next
  case (Cons first later)
  obtain u c where "first = (u, c)" by (cases first)
  moreover from Cons obtain chosen where "with_inputs (map fst later) s chosen"
    "\<forall>p. holds M (at_time later p) s \<longleftrightarrow> holds M p chosen"
    "\<forall>e. value M (steered_term later e) s = value M e chosen" by blast
  ultimately show ?case by (intro exI [of _ "chosen(u := value M c chosen)"]) (simp add: with_inputs_def del: fun_upd_apply)
qed

lemma steered_run:
  assumes "run M (steered choices system domain) s s'"
  shows "extended_run M (Flow (map fst choices) system domain) s s'"
proof -
  have "\<exists>chosen. drives M (map fst choices) system domain flow t chosen"
    if solved: "solves M (map (\<lambda>(x, e). (x, steered_term choices e)) system) flow t"
      and "holds M (at_time choices domain) (flow t)" for flow t
  proof -
    obtain chosen where inputs: "with_inputs (map fst choices) (flow t) chosen" and "holds M domain chosen"
      and terms: "\<And>e. value M (steered_term choices e) (flow t) = value M e chosen"
      using steering_chooses [of choices "flow t" M] \<open>holds M (at_time choices domain) (flow t)\<close> by blast
    moreover have "has_rate (\<lambda>u. flow u x) t (value M e chosen)" if "map_of system x = Some e" for x e
      using solves_moving [OF solved, of x "steered_term choices e"] that by (simp add: map_of_map terms)
    moreover have "flow u x = flow 0 x" if "map_of system x = None" for x u
      by (rule solves_resting [OF solved]) (simp add: map_of_map that)
    ultimately show ?thesis unfolding drives_def by blast
  qed
  with assms show ?thesis unfolding steered_def run.simps extended_run.simps by blast
qed

end
