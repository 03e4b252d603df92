section \<open>PdTL: formulas for the closure of a formula\<close>

theory PdtlClosure
  imports "../Lowering"
begin

text \<open>It makes no difference to move variables that \<open>P\<close> does not depend on.\<close>

lemma closure_moving:
  assumes "in_closure moving P s" and "ignores (\<lambda>x. moving x \<and> \<not> others x) P"
  shows "in_closure others P s"
  unfolding in_closure_def
proof (intro allI impI, goal_cases)
  case (1 margin)
  with assms(1) obtain near where "P near" and fixed: "\<forall>x. \<not> moving x \<longrightarrow> s x = near x"
    and small: "\<forall>x. \<bar>near x - s x\<bar> < margin" unfolding in_closure_def by blast
  from fixed have "same_except (\<lambda>x. moving x \<and> \<not> others x) near (mixed others near s)"
    by (simp add: same_except_def mixed_def)
  with \<open>P near\<close> 1 small ignoresD [OF assms(2) this] show ?case
    by (intro exI [of _ "mixed others near s"]) (simp add: mixed_def)
qed

lemma closure_by_path:
  assumes "frequently (\<lambda>u. P (path u)) F" and same: "\<And>u. same_except (among names) s (path u)"
    and "\<And>x. ((\<lambda>u. path u x) \<longlongrightarrow> s x) F"
  shows "in_closure (among names) P s"
  unfolding in_closure_def
proof (intro allI impI, goal_cases)
  case (1 margin)
  from tendstoD [OF assms(3) this] have "\<forall>\<^sub>F u in F. \<forall>x \<in> set names. \<bar>path u x - s x\<bar> < margin"
    by (intro eventually_ball_finite) (simp_all add: dist_real_def)
  from frequently_ex [OF frequently_eventually_conj [OF assms(1) this]] obtain u
    where "P (path u)" "\<forall>x \<in> set names. \<bar>path u x - s x\<bar> < margin" by blast
  with 1 same [of u] show ?case by (intro exI [of _ "path u"]) (force simp: same_except_def among_iff)
qed

subsection \<open>By definition\<close>

definition shifted :: "(name \<times> name) list \<Rightarrow> formula \<Rightarrow> formula" where
  "shifted shifts p = at_time (map (\<lambda>(x, d). (x, Add (Var x) (Var d))) shifts) p"

definition shift_of :: "(name \<times> name) list \<Rightarrow> state \<Rightarrow> name \<Rightarrow> real" where
  "shift_of shifts z x = (case map_of shifts x of Some d \<Rightarrow> z d | None \<Rightarrow> 0)"

lemma holds_shifted:
  "length moved = length ds \<Longrightarrow> distinct moved \<Longrightarrow> set ds \<inter> set moved = {} \<Longrightarrow>
    holds M (shifted (zip moved ds) p) z \<longleftrightarrow> holds M p (\<lambda>x. z x + shift_of (zip moved ds) z x)"
proof (induction arbitrary: p rule: list_induct2)
  case (Cons x moved d ds)
  then have "map_of (zip moved ds) x = None" "map_of (zip moved ds) d = None" by auto
  with Cons show ?case
    by (simp add: shifted_def del: map_of_zip_is_None)
      (intro arg_cong [where f = "holds M p"] ext, simp add: shift_of_def fun_upd_apply del: map_of_zip_is_None)
qed (simp add: shifted_def shift_of_def)

definition squared_length :: "name list \<Rightarrow> term" where
  "squared_length ds = foldl (\<lambda>sum d. Add sum (Pow (Var d) 2)) (natural 0) ds"

lemma value_squared_length: "value M (squared_length ds) z = sum_list (map power2 (map z ds))"
  by (induction ds rule: rev_induct) (simp_all add: squared_length_def)

text \<open>\<open>\<forall>r > 0. \<exists>d. \<bar>d\<bar>\<^sup>2 < r \<and> P (x + d)\<close>\<close>

definition exactly :: "bool \<Rightarrow> formula \<Rightarrow> name list \<Rightarrow> formula" where
  "exactly stronger p moved = (let radius = own_name ''radius'' 0; ds = own_names ''shift'' (length moved)
    in guarded stronger (distinct (radius # ds @ moved) \<and> \<not> any_free (among (radius # ds)) p)
      (ForAll radius (Imply (compare_zero Greater (Var radius))
        (quantified ThereExists ds (And (Compare Less (squared_length ds) (Var radius)) (shifted (zip moved ds) p))))))"

lemma closure_by_shifts:
  assumes lengths: "length moved = length ds" and different: "distinct (radius # ds @ moved)"
    and unused: "\<not> any_free (among (radius # ds)) p"
  shows "in_closure (among moved) (holds M p) s \<longleftrightarrow> (\<forall>r > 0. \<exists>z. same_except (among ds) (s(radius := r)) z \<and>
    value M (squared_length ds) z < z radius \<and> holds M (shifted (zip moved ds) p) z)" (is "_ \<longleftrightarrow> (\<forall>r > 0. Ex (?near r))")
proof -
  let ?there = "\<lambda>z x. s x + shift_of (zip moved ds) z x"
  have meaning: "?near r z \<longleftrightarrow> sum_list (map power2 (map z ds)) < r \<and> holds M p (?there z)"
    if same: "same_except (among ds) (s(radius := r)) z" for r z
  proof -
    from same [unfolded same_except_def, rule_format, of radius] different have "z radius = r" by (simp add: among_iff)
    moreover from same have "same_except (among (radius # ds)) (\<lambda>x. z x + shift_of (zip moved ds) z x) (?there z)"
      by (simp add: same_except_def among_iff) (metis fun_upd_other)
    ultimately show ?thesis using different same
      by (simp add: value_squared_length holds_shifted [OF lengths] holds_same [OF _ unused])
  qed
  have unmoved: "shift_of (zip moved ds) z x = 0" if "x \<notin> set moved" for z x
    using that by (simp add: shift_of_def map_of_zip_is_None [OF lengths, THEN iffD2])
  show ?thesis
  proof (intro iffI allI impI)
    fix r :: real
    assume close: "in_closure (among moved) (holds M p) s" and "0 < r"
    have "((\<lambda>near. \<Sum>x\<leftarrow>xs. (near x - s x)\<^sup>2) \<longlongrightarrow> 0) (nearby (among moved) s)" for xs
      by (induction xs) (auto intro!: tendsto_eq_intros variable_continuous)
    from frequently_ex [OF frequently_eventually_conj [OF close [unfolded closure_frequently]
          eventually_conj [OF unmoved_nearby order_tendstoD(2) [OF this \<open>0 < r\<close>]]]]
    obtain near where "holds M p near" and fixed: "same_except (among moved) s near"
      and small: "(\<Sum>x\<leftarrow>moved. (near x - s x)\<^sup>2) < r" by blast
    obtain z where same: "same_except (among ds) (s(radius := r)) z" and all: "map z ds = map (\<lambda>x. near x - s x) moved"
      and each: "\<forall>(x, d) \<in> set (zip moved ds). z d = near x - s x"
      using values_chosen [OF lengths, of "s(radius := r)" "\<lambda>x. near x - s x"] different by auto
    have "?there z x = near x" for x
      using fixed each map_of_zip_is_None [OF lengths, of x]
      by (auto simp: shift_of_def same_except_def among_iff split: option.split dest!: map_of_SomeD)
    with \<open>holds M p near\<close> small have "?near r z" unfolding meaning [OF same] all by (simp add: comp_def)
    then show "Ex (?near r)" by blast
  next
    assume near: "\<forall>r > 0. Ex (?near r)"
    show "in_closure (among moved) (holds M p) s" unfolding in_closure_def
    proof (intro allI impI, goal_cases)
      case (1 margin)
      with near obtain z where "?near (margin\<^sup>2) z" by (meson zero_less_power)
      with meaning have small: "sum_list (map power2 (map z ds)) < margin\<^sup>2" and "holds M p (?there z)" by blast+
      have "\<bar>z d\<bar> < margin" if "d \<in> set ds" for d
      proof -
        from that have "(z d)\<^sup>2 \<le> sum_list (map power2 (map z ds))" unfolding map_map
          by (subst sum_list_map_remove1) (auto intro!: sum_list_nonneg)
        with small 1 show ?thesis by (intro power2_less_imp_less [of "\<bar>z d\<bar>"]) simp_all
      qed
      with 1 have "\<bar>shift_of (zip moved ds) z x\<bar> < margin" for x
        by (auto simp: shift_of_def split: option.split dest!: map_of_SomeD set_zip_rightD)
      with \<open>holds M p (?there z)\<close> show ?case by (intro exI [of _ "?there z"]) (simp add: unmoved among_iff)
    qed
  qed
qed

theorem exactly_sound: "toward stronger (holds M (exactly stronger p moved) s) (in_closure (among moved) (holds M p) s)"
  unfolding exactly_def Let_def
  by (rule guarded_toward, elim conjE, subst closure_by_shifts [rotated], assumption+)
    (simp add: own_names_def, simp add: exists_iff)

subsection \<open>By a path\<close>

fun is_quantifier_free :: "formula \<Rightarrow> bool" where
  "is_quantifier_free (Not p) \<longleftrightarrow> is_quantifier_free p"
| "is_quantifier_free (And p q) \<longleftrightarrow> is_quantifier_free p \<and> is_quantifier_free q"
| "is_quantifier_free (Or p q) \<longleftrightarrow> is_quantifier_free p \<and> is_quantifier_free q"
| "is_quantifier_free (Imply p q) \<longleftrightarrow> is_quantifier_free p \<and> is_quantifier_free q"
| "is_quantifier_free (Equiv p q) \<longleftrightarrow> is_quantifier_free p \<and> is_quantifier_free q"
| "is_quantifier_free (ForAll x p) \<longleftrightarrow> False"
| "is_quantifier_free (ThereExists x p) \<longleftrightarrow> False"
| "is_quantifier_free (Box a p) \<longleftrightarrow> False"
| "is_quantifier_free (Diamond a p) \<longleftrightarrow> False"
| "is_quantifier_free _ \<longleftrightarrow> True"

fun with_terms :: "(name \<Rightarrow> term) \<Rightarrow> formula \<Rightarrow> formula" where
  "with_terms f (Compare r a b) = Compare r (map_variables f a) (map_variables f b)"
| "with_terms f (Predicate p arguments) = Predicate p (map (map_variables f) arguments)"
| "with_terms f (Not p) = Not (with_terms f p)"
| "with_terms f (And p q) = And (with_terms f p) (with_terms f q)"
| "with_terms f (Or p q) = Or (with_terms f p) (with_terms f q)"
| "with_terms f (Imply p q) = Imply (with_terms f p) (with_terms f q)"
| "with_terms f (Equiv p q) = Equiv (with_terms f p) (with_terms f q)"
| "with_terms f p = p"

lemma holds_with_terms:
  "is_quantifier_free p \<Longrightarrow> holds M (with_terms f p) s \<longleftrightarrow> holds M p (\<lambda>x. value M (f x) s)"
  by (induction p rule: formula_induction) (simp_all add: value_map_variables comp_def)

text \<open>Each direction is a polynomial in \<open>h\<close>, so the path tends to the state as \<open>h\<close> falls to 0.\<close>

definition by_approach :: "guidance \<Rightarrow> name list \<Rightarrow> formula \<Rightarrow> name \<Rightarrow> equations \<Rightarrow> formula" where
  "by_approach g movable p h directions = (let
    changes = map (\<lambda>(x, d). (x, Add (Var x) (Mul (Var h) d))) (filter (\<lambda>(x, _). among movable x) directions)
    in given (\<not> mentions h p \<and> list_all (polynomial_in h) (map snd directions))
      (ForAll h (Imply (And (Compare Less (natural 0) (Var h)) (Compare Less (Var h) (natural 1)))
        (if is_quantifier_free p then with_terms (solved_for changes) p
         else given (can_stage g changes) (Box (in_turn (at_once changes)) p)))))"

theorem by_approach_sound:
  assumes shown: "holds M (by_approach g movable p h directions) s"
    and kept: "ignores (is_own g) P" and goals: "\<And>z. holds M p z \<Longrightarrow> P z"
  shows "in_closure (among movable) P s"
proof -
  define changes where
    "changes = map (\<lambda>(x, d). (x, Add (Var x) (Mul (Var h) d))) (filter (\<lambda>(x, _). among movable x) directions)"
  define path where "path v = (mapped_state M changes (s(h := v)))(h := s h)" for v
  note known = shown [unfolded by_approach_def Let_def, folded changes_def]
  have shape: "(\<forall>v. path v x = s x) \<or>
    among movable x \<and> (\<exists>d. polynomial_in h d \<and> (\<forall>v. path v x = s x + v * value M d (s(h := v))))" for x
  proof (cases "x \<noteq> h \<and> map_of changes x \<noteq> None")
    case True
    then obtain e where found: "map_of changes x = Some e" by blast
    from map_of_SomeD [OF this] obtain d
      where "(x, d) \<in> set directions" "among movable x" "e = Add (Var x) (Mul (Var h) d)"
      by (auto simp: changes_def)
    with True known found show ?thesis
      by (intro disjI2 conjI exI [of _ d]) (auto simp: path_def mapped_state_apply list_all_iff simp del: holds.simps)
  qed (auto simp: path_def mapped_state_apply fun_upd_apply)
  have "P (path v)" if "0 < v \<and> v < 1" for v
  proof -
    have "\<exists>z. holds M p z \<and> same_except (is_own g) (mapped_state M changes (s(h := v))) z"
    proof (cases "is_quantifier_free p")
      case True
      with known that have "holds M p (mapped_state M changes (s(h := v)))"
        by (simp add: holds_with_terms mapped_state_def)
      then show ?thesis using same_except_refl by blast
    next
      case False
      with known that have staged: "can_stage g changes" and "holds M (Box (in_turn (at_once changes)) p) (s(h := v))"
        by auto
      then show ?thesis by (cases rule: at_once_runs [OF staged, of M "s(h := v)"]) (auto simp: wins_run)
    qed
    then obtain z where "holds M p z" and link: "same_except (is_own g) (mapped_state M changes (s(h := v))) z" by blast
    with known show ?thesis unfolding path_def ignoresD [OF kept same_except_both [OF link]]
      by (intro goals) (simp add: holds_update)
  qed
  then have "frequently (\<lambda>v. P (path v)) (at_right 0)"
    by (intro eventually_frequently eventually_mono [OF soon_below [OF zero_less_one]]) simp_all
  moreover have "same_except (among movable) s (path v)" for v using shape unfolding same_except_def by metis
  moreover have "((\<lambda>v. path v x) \<longlongrightarrow> s x) (at_right 0)" for x
    using shape [of x]
  proof (elim disjE conjE exE, goal_cases)
    case (2 d)
    from continuous_nearby [OF DERIV_isCont [OF polynomial_derivative_sound [OF 2(2), of M s 0]], of 1] 2(3)
    show ?case by (auto intro!: tendsto_eq_intros)
  qed simp
  ultimately show ?thesis by (rule closure_by_path)
qed

end
