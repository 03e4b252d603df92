section \<open>PdTL: a path that shows a state to be in the closure of a formula\<close>

theory PdtlClosure
  imports "../Rules/Solution" Conditions PdtlSemantics
begin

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

definition shift :: "name \<Rightarrow> equations \<Rightarrow> name \<Rightarrow> term" where
  "shift h directions x =
    (case map_of directions x of Some d \<Rightarrow> Add (Var x) (Mul (Var h) d) | None \<Rightarrow> Var x)"

text \<open>Each direction is a polynomial in \<open>h\<close>, so the path tends to the state as \<open>h\<close> falls to 0.\<close>

definition by_approach :: "formula \<Rightarrow> name \<Rightarrow> equations \<Rightarrow> formula" where
  "by_approach p h directions = only_if
    (is_quantifier_free p \<and> \<not> mentions h p \<and> list_all (polynomial_in h) (map snd directions))
    (ForAll h (Imply (And (Compare Less (natural 0) (Var h)) (Compare Less (Var h) (natural 1)))
      (with_terms (shift h directions) p)))"

lemma by_approach_sound:
  assumes "holds M (by_approach p h directions) s"
  shows "in_closure (holds M p) s"
  unfolding in_closure_def
proof (intro allI impI)
  fix margin :: real
  assume "0 < margin"
  let ?gap = "\<lambda>d v. v * value M d (s(h := v))"
  have "soon (\<lambda>v. \<bar>?gap d v\<bar> < margin)" if "d \<in> set (map snd directions)" for d
  proof -
    from assms that have "polynomial_in h d" by (auto simp: by_approach_def list_all_iff)
    from DERIV_isCont [OF polynomial_derivative_sound [OF this]] have "isCont (\<lambda>v. \<bar>?gap d v\<bar>) 0"
      by (intro continuous_intros)
    from order_tendstoD(2) [OF continuous_nearby [OF this], of margin 1] \<open>0 < margin\<close> show ?thesis by simp
  qed
  then have "soon (\<lambda>v. \<forall>d \<in> set (map snd directions). \<bar>?gap d v\<bar> < margin)"
    by (intro eventually_ball_finite finite_set ballI)
  from soon_once [OF eventually_conj [OF this soon_below [OF zero_less_one]]] obtain v
    where "0 < v" "v < 1" and small: "\<forall>d \<in> set (map snd directions). \<bar>?gap d v\<bar> < margin" by blast
  let ?near = "(\<lambda>x. value M (shift h directions x) (s(h := v)))(h := s h)"
  from assms \<open>0 < v\<close> \<open>v < 1\<close> have "holds M p ?near"
    by (auto simp: by_approach_def holds_update holds_with_terms)
  moreover have "\<bar>?near x - s x\<bar> < margin" for x
    using small \<open>0 < margin\<close>
    by (cases "x = h"; cases "map_of directions x") (auto simp: shift_def dest!: map_of_SomeD)
  ultimately show "\<exists>near. holds M p near \<and> (\<forall>x. \<bar>near x - s x\<bar> < margin)"
    by blast
qed

end
