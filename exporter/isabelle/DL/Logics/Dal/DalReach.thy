section \<open>DAL: what some run of a flow with inputs reaches\<close>

theory DalReach
  imports "../Advice" DalVariants
begin

declare flow_run [simp del] fun_upd_apply [simp del] wins_flow [simp del] wins_least [simp del]

text \<open>A term for each input leaves an ODE, and each of its runs is a run of the flow.\<close>

fun steered_term :: "equations \<Rightarrow> term \<Rightarrow> term" where
  "steered_term [] e = e"
| "steered_term ((u, c) # later) e = steered_term later (term_substitute u c e)"

definition steered_system :: "equations \<Rightarrow> equations \<Rightarrow> equations" where
  "steered_system choices system = map (\<lambda>(x, e). (x, steered_term choices e)) system"

definition steered :: "equations \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> program" where
  "steered choices system domain = Ode (steered_system choices system) (at_time choices domain)"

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
  ultimately show ?case
    by (intro exI [of _ "chosen(u := value M c chosen)"]) (simp add: with_inputs_def del: fun_upd_apply)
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
  with assms show ?thesis unfolding steered_def steered_system_def run.simps flow_run by blast
qed

definition reach :: "guidance \<Rightarrow> extended_program \<Rightarrow> name list \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> formula" where
  "reach g key inputs system domain post = (let
    by_steering = by_advice g (AboutProgram key) (\<lambda>told. case told of
        Steer choices \<Rightarrow> [given (map fst choices = inputs) (Diamond (steered choices system domain) post)]
      | _ \<Rightarrow> []);
    by_variants = by_advice g (AboutProgram key) (\<lambda>told. case told of
        Variant choices p c least \<Rightarrow> [given (map fst choices = inputs)
          (by_variant (steered_system choices system) (at_time choices domain) p c least post)]
      | _ \<Rightarrow> [])
    in any_of (by_steering @ (if by_variants = [] then [] else [any_of by_variants])))"

theorem reach_sound:
  assumes "holds M (reach g key inputs system domain post) s"
  shows "after False (extended_run M (Flow inputs system domain) s) (holds M post)"
proof -
  have last: "holds M (any_of (first @ (if second = [] then [] else [any_of second]))) s \<longleftrightarrow>
    (\<exists>p \<in> set (first @ second). holds M p s)" for first second by auto
  from assms obtain choices where "map fst choices = inputs" "holds M (Diamond (steered choices system domain) post) s"
    unfolding reach_def Let_def last
    by (auto simp: steered_def simp del: holds.simps split: advice.split_asm dest!: by_variant_sound)
  with steered_run [of M choices system domain s] show ?thesis by (auto simp: steered_def simp del: run.simps)
qed

end
