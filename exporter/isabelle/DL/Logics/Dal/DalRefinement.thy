section \<open>DAL: one flow has all the runs of another\<close>

theory DalRefinement
  imports "../ExtendedRuns"
begin

text \<open>Some inputs give each variable the rate that is named beside it.\<close>

definition has_rates :: "(name \<times> name) list \<Rightarrow> name list \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> formula" where
  "has_rates rates inputs system domain = quantified ThereExists inputs
    (fold And (map (\<lambda>(x, r). Compare Equal (or_zero (map_of system x)) (Var r)) rates) domain)"

lemma has_rates_iff:
  "holds M (has_rates rates inputs system domain) s \<longleftrightarrow> (\<exists>z. same_except (among inputs) s z \<and> holds M domain z \<and>
    (\<forall>(x, r) \<in> set rates. value M (or_zero (map_of system x)) z = z r))"
proof -
  have "holds M (fold And facts q) z \<longleftrightarrow> holds M q z \<and> (\<forall>p \<in> set facts. holds M p z)" for facts q z
    by (induction facts arbitrary: q) auto
  then show ?thesis by (simp add: has_rates_def exists_iff split_def)
qed

text \<open>In every state, some inputs of the second flow give whatever rates some inputs of the first give.\<close>

definition has_fewer_runs :: "name list \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> name list \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> formula" where
  "has_fewer_runs inputs system domain inputs' system' domain' =
    (let changed = map fst system; names = own_names ''rate'' (length changed); rates = zip changed names in given
      (list_all (defines system') changed \<and> list_all (defines system) (map fst system') \<and> distinct names \<and>
        avoids (among names) inputs' \<and>
        \<not> program_any_free (among names) (Ode system domain) \<and> \<not> program_any_free (among names) (Ode system' domain'))
      (quantified ForAll (changed @ names)
        (Imply (has_rates rates inputs system domain) (has_rates rates inputs' system' domain'))))"

theorem has_fewer_runs_sound:
  assumes shown: "holds M (has_fewer_runs inputs system domain inputs' system' domain') s"
    and "extended_run M (Flow inputs system domain) s s'"
  shows "extended_run M (Flow inputs' system' domain') s s'"
proof -
  define names where "names = own_names ''rate'' (length (map fst system))"
  let ?rates = "zip (map fst system) names" and ?extra = "among names"
  have lengths: "length (map fst system) = length names" by (simp add: names_def own_names_def)
  note known = shown [unfolded has_fewer_runs_def Let_def, folded names_def, unfolded given_holds]
  then have "distinct names" and apart: "avoids ?extra inputs'"
    and unused: "\<not> equations_any_free ?extra system" "\<not> any_free ?extra domain"
      "\<not> equations_any_free ?extra system'" "\<not> any_free ?extra domain'" by simp_all
  from known have "list_all (defines system') (map fst system)" "list_all (defines system) (map fst system')" by blast+
  then have same_targets: "map_of system' x = None \<longleftrightarrow> map_of system x = None" for x
    unfolding list_all_iff among_defines [symmetric] among_iff map_of_eq_None_iff set_map by blast
  have "\<exists>chosen'. drives M inputs' system' domain' flow t chosen'"
    if start: "flow 0 = s" and driven: "drives M inputs system domain flow t chosen" for flow t chosen
  proof -
    let ?rate = "\<lambda>x. value M (or_zero (map_of system x)) chosen"
    obtain here where here: "same_except ?extra (flow t) here" and named: "\<forall>(x, r) \<in> set ?rates. here r = ?rate x"
      using values_chosen [OF lengths \<open>distinct names\<close>, of "flow t" ?rate] by blast
    have "value M (or_zero (map_of system x)) (mixed ?extra here chosen) = ?rate x" for x
      by (cases "map_of system x") (simp_all add: value_same [OF mixed_same(2) lookup_unmentioned(2) [OF unused(1)]])
    moreover have "same_except (among inputs) here (mixed ?extra here chosen)"
      using here drives_same [OF driven] by (simp add: same_except_def mixed_def, metis)
    ultimately have "holds M (has_rates ?rates inputs system domain) here"
      unfolding has_rates_iff using named drives_domain [OF driven] holds_same [OF mixed_same(2) unused(2)]
      by (intro exI [of _ "mixed ?extra here chosen"]) (auto simp: mixed_def among_iff dest: set_zip_rightD)
    moreover have "same_except (among (map fst system @ names)) s here"
      using drives_constant [OF driven, of t] here
      unfolding start among_defines [symmetric] same_except_def among_iff by simp
    ultimately have "holds M (has_rates ?rates inputs' system' domain') here"
      using for_all_holds [OF conjunct2 [OF known]] by (metis holds.simps(8))
    then obtain other where other: "same_except (among inputs') here other" "holds M domain' other"
      and equal: "\<forall>(x, r) \<in> set ?rates. value M (or_zero (map_of system' x)) other = other r"
      unfolding has_rates_iff by blast
    have "drives M inputs' system' domain' flow t (mixed ?extra (flow t) other)"
    proof (rule drivesI, goal_cases)
      case 1
      from here other(1) show ?case by (simp add: same_except_def mixed_def)
    next
      case 2
      from other(2) show ?case by (simp add: holds_same [OF mixed_same(2) unused(4)])
    next
      case (3 x e')
      with same_targets [of x] obtain e where found: "map_of system x = Some e" by auto
      then have "x \<in> set (map fst system)" by (force dest: map_of_SomeD)
      then obtain r where paired: "(x, r) \<in> set ?rates" by (rule in_set_impl_in_set_zip1 [OF lengths])
      with apart other(1) have "here r = other r"
        by (auto simp: avoids_iff same_except_def among_iff dest!: set_zip_rightD)
      with bspec [OF named paired] bspec [OF equal paired] drives_moving [OF driven found] show ?case
        by (simp add: 3 found value_same [OF mixed_same(2) lookup_unmentioned(2) [OF unused(3) 3]])
    next
      case (4 x u)
      then show ?case unfolding same_targets by (rule drives_resting [OF driven])
    qed
    then show ?thesis by blast
  qed
  with assms(2) show ?thesis unfolding flow_run by metis
qed

end
