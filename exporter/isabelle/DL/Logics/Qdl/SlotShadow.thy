section \<open>QdL in format 2: the flow that the slots see\<close>

theory SlotShadow
  imports SlotFlows
begin

context flowing
begin

definition shadow :: "world \<Rightarrow> state" where
  "shadow v x = (if defines system x then slot_sight who v x else z x)"

lemma defined_names:
  "defines system x \<Longrightarrow>
    z x = slot_sight who w x \<and> \<not> is_scratch x \<and> (if is_bare x then map_of bound x = None else stem_of x \<noteq> object)"
  unfolding defines_def not_None_eq
  by (elim exE defined_instance) (hypsubst, drule (1) instance_name [where v = w], argo)

lemma shadow_start: "shadow w = z"
  by (simp add: fun_eq_iff shadow_def defined_names)

lemma sees_shadow:
  assumes rests: "\<And>it. it \<notin> moving \<Longrightarrow> content v it = content w it"
  shows "sees who bound olds v (shadow v)"
proof -
  have variables: "variables_of v x = variables_of w x" if "\<not> defines system x" for x
    using that rests [of "VariableCell x"] system_defines [of "Var x" _ "[]"]
    by (auto simp: moving_def in_own_slots place_worth eq_commute [of "VariableCell x"])
  have still: "functions_of v f arguments = functions_of w f arguments \<or>
    \<not> is_builtin f \<and> map_of (typed c) f = None \<and> \<not> (has_spares c \<and> f = ''E'' \<and> length arguments = 1) \<and>
    (\<forall>ks. set ks \<subseteq> {..<slot_count c} \<longrightarrow> arguments = map who ks \<longrightarrow> defines system (slot_copy f ks))" for f arguments
  proof (cases "FunctionCell f arguments \<in> moving")
    case True
    then obtain place e chosen where member: "(place, e) \<in> set rates" and "are_objects is_of binds chosen"
      and "FunctionCell f arguments = cell_at place chosen" by (auto simp: moving_def)
    with system_defines [OF member instance_slots [OF member, of chosen]] show ?thesis
      by (cases rule: place_cases [OF member]) (auto simp: is_instance_def)
  qed (use rests in fastforce)
  have "is_builtin f \<Longrightarrow> functions_of v f = functions_of w f" for f using still by blast
  moreover have "map_of (typed c) f = Some kind \<Longrightarrow> functions_of v f = functions_of w f" for f kind using still
    by fastforce
  moreover have "has_spares c \<Longrightarrow> functions_of v ''E'' [r] = functions_of w ''E'' [r]" for r
    using still [of "''E''" "[r]"] by simp
  ultimately have "lawful (functions_of v)" using seesD(2) [OF seen] by (simp add: lawful_def)
  moreover have "shadow v (slot_copy f ks) = functions_of v f (map who ks)" if "is_slot_place c f ks" for f ks
    using that still [of f "map who ks"]
    by (simp add: shadow_def sight_simps seesD(4) [OF seen]) (auto simp: is_slot_place_def)
  ultimately have "displays who (functions_of v) (shadow v)"
    by (intro displays_changed [OF sees_displays [OF seen]]) (auto simp: shadow_def dest: defined_names)
  then show ?thesis
  proof (rule sees_changed [OF seen], goal_cases)
    case (1 x)
    with defined_names [of x] have "\<not> defines system x" by auto
    then show ?case by (simp add: shadow_def variables)
  qed (simp add: shadow_def variables sight_simps sees_real [OF seen])
qed

context
  fixes flow t
  assumes start: "flow 0 = w" and evolves: "evolves_at M is_of binds rates flow t"
begin

lemma sees_flow: "sees who bound olds (flow u) (shadow (flow u))"
  using evolves by (intro sees_shadow) (simp add: evolves_cells start)

lemma shadow_rate:
  assumes "map_of system x = Some d" and "sees who bound olds (flow t) now"
  shows "has_rate (\<lambda>u. shadow (flow u) x) t (value M d now)"
  using assms(1)
proof (cases rule: defined_instance)
  case (1 place e ks chosen)
  with assms(1) evolves instance_rate [OF 1(1,2) assms(2) 1(4)] show ?thesis
    by (simp add: shadow_def defines_def instance_name [OF 1(1,2)] evolves_cells) (simp add: is_instance_def)
qed

lemma shadow_solves: "solves M system (\<lambda>u. shadow (flow u)) t"
  by (rule solvesI, erule shadow_rate [OF _ sees_flow]) (simp add: shadow_def defines_def)

end

end

end
