section \<open>Dropping variables from a differential equation, and replacing its right sides\<close>

theory Projection
  imports Flow
begin

definition ode_project :: "formula \<Rightarrow> formula \<Rightarrow> inference option" where
  "ode_project goal part = on_flow goal (\<lambda>system domain post. case part of
    Box (Ode kept r) p \<Rightarrow>
      if p = post \<and> list_all (defines system) (map fst kept) \<and>
        \<not> any_free (\<lambda>x. defines system x \<and> \<not> defines kept x) part
      then Some
        [all_throughout system domain (r # map (\<lambda>(x, e). Compare Equal (lie system (Var x)) e) kept),
         With All [(Right, part)]]
      else None
  | _ \<Rightarrow> None)"

lemma ode_project_sound: "sound (ode_project goal part)"
  unfolding ode_project_def
proof (induction rule: on_flow_sound)
  case (along M system domain post flow duration)
  let ?dropped = "\<lambda>kept x. defines system x \<and> \<not> defines kept x"
  from along(2,3) obtain kept r where within: "list_all (defines system) (map fst kept)"
    and unused: "\<not> equations_any_free (?dropped kept) kept" "\<not> any_free (?dropped kept) r"
      "\<not> any_free (?dropped kept) post"
    and agrees: "excluded M (flow 0) (all_throughout system domain
      (r # map (\<lambda>(x, e). Compare Equal (lie system (Var x)) e) kept))"
    and box: "holds M (Box (Ode kept r) post) (flow 0)"
    by (auto simp del: holds.simps split: formula.split_asm program.split_asm if_split_asm)
  define shadow where "shadow u x = (if ?dropped kept x then flow 0 x else flow u x)" for u x
  have same: "same_except (?dropped kept) (shadow u) (flow u)" for u
    by (simp add: same_except_def shadow_def)
  note facts = all_throughout_shows [OF along(5) agrees]
  have "solves M kept shadow t" if inside: "t \<in> {0..duration}" for t
  proof (rule solvesI)
    fix x e
    assume found: "map_of kept x = Some e"
    note member = map_of_SomeD [OF found]
    with within obtain d where d: "map_of system x = Some d" by (force simp: list_all_iff defines_def)
    with facts [OF inside] member have "value M d (flow t) = value M e (flow t)"
      by (force simp: list_all_iff lie_def)
    moreover have "shadow u x = flow u x" for u by (simp add: shadow_def defines_def found)
    ultimately show "has_rate (\<lambda>u. shadow u x) t (value M e (shadow t))"
      using solves_moving [OF followsD(1) [OF along(5) inside] d]
      by (simp add: value_same [OF same lookup_unmentioned(2) [OF unused(1) found]])
  next
    fix x u
    assume "map_of kept x = None"
    with solves_resting [OF followsD(1) [OF along(5) inside], of x u] show "shadow u x = shadow 0 x"
      by (auto simp: shadow_def defines_def)
  qed
  with facts have "follows M kept r shadow duration"
    by (simp add: follows_def holds_same [OF same unused(2)])
  moreover have "shadow 0 = flow 0" by (simp add: shadow_def fun_eq_iff)
  ultimately show ?case using box_along [of M kept r post shadow duration duration] box along(4)
    by (simp add: holds_same [OF same unused(3)] del: holds.simps)
qed

end
