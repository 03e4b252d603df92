section \<open>SdL: what the proofs about the three kinds of budget share\<close>

theory SdlAccounts
  imports "../Reinterpret" SdlCoincidence SdlFlows SdlIntegrals
begin

declare chance.simps(6) [simp del]

lemma with_budget_holds [simp]:
  "holds M (with_budget it e rest) z \<longleftrightarrow> holds M rest (z(budget_name it := value M e z))"
  by (simp add: with_budget_def)

lemma relax_update:
  "\<not> mentions x q \<Longrightarrow> holds M (relax is_later system q wanted) (z(x := v)) \<longleftrightarrow> holds M (relax is_later system q wanted) z"
proof (induction q arbitrary: wanted rule: formula_induction)
  case (Compare r a b)
  then show ?case by (cases r) (simp_all add: guarded_holds value_update)
qed (cases is_later; simp add: guarded_holds)+

lemma by_induction_holds:
  "holds M (by_induction names j step exit) z \<longleftrightarrow>
    holds M j z \<and> (\<forall>z'. same_except (among names) z z' \<longrightarrow> holds M j z' \<longrightarrow> holds M exit z' \<and> holds M step z')"
  by (simp add: by_induction_def for_all_iff)

lemma integrated_piecewise:
  "holds M (integrated it x rest pieces low area so_far) z \<Longrightarrow> \<not> term_mentions x low \<Longrightarrow> holds M so_far z \<and>
    (\<exists>c. piecewise (\<lambda>u e. holds M rest (z(x := u, budget_name it := e))) (value M low z) c \<and>
      related (if is_claim it then GreaterEqual else LessEqual) (value M area z + c) (z (budget_name it)))"
proof (induction pieces arbitrary: low area so_far)
  case Nil
  then show ?case by (auto simp: is_fair_def simp del: related.simps(4,6) intro!: exI [of _ 0] no_piece)
next
  case (Cons piece later)
  obtain high F where piece: "piece = (high, F)" by force
  let ?R = "\<lambda>u e. holds M rest (z(x := u, budget_name it := e))" and ?F = "\<lambda>u. value M F (z(x := u))"
  from Cons.prems(1) have free: "\<not> term_mentions x high" and smooth: "polynomial_in x F" by (simp_all add: piece)
  from Cons.IH [OF Cons.prems(1) [unfolded piece integrated.simps prod.case given_holds, THEN conjunct2] free]
  obtain c where "holds M so_far z" and ordered: "value M low z \<le> value M high z"
    and inside: "holds M (in_between x low Less high (with_budget it (partial_by x F) rest)) z"
    and later: "piecewise ?R (value M high z) c"
    and fair: "related (if is_claim it then GreaterEqual else LessEqual)
      (value M area z + (?F (value M high z) - ?F (value M low z) + c)) (z (budget_name it))"
    by (auto simp: add.assoc split del: if_split)
  from inside free Cons.prems(2) have "piecewise ?R (value M low z) (?F (value M high z) - ?F (value M low z) + c)"
    by (intro next_piece [OF ordered polynomial_derivative_sound [OF smooth] _ later])
      (simp add: in_between_def value_update)
  with \<open>holds M so_far z\<close> fair show ?case by blast
qed

lemma drawn_piecewise:
  assumes "holds M (drawn it x rest) z" and "aim_of it \<noteq> Surely"
  obtains c where "piecewise (\<lambda>u e. holds M rest (z(x := u, budget_name it := e))) 0 c"
    and "if is_claim it then z (budget_name it) \<le> c else c \<le> z (budget_name it)"
proof -
  from assms obtain pieces where "holds M (integrated it x rest pieces (natural 0) (natural 0) Truth) z"
    by (auto simp: drawn_def by_any_advice_holds)
  from integrated_piecewise [OF this] that show ?thesis by (cases "is_claim it") auto
qed

lemma mixed_shares:
  assumes "holds M (mixed it key v w p q) z" and "aim_of it \<noteq> Surely"
  obtains c d where "0 \<le> value M v z" and "0 \<le> value M w z" and "value M v z + value M w z = 1"
    and "if is_claim it then z (budget_name it) \<le> value M v z * c + value M w z * d
      else value M v z * c + value M w z * d \<le> z (budget_name it)"
    and "holds M p (z(budget_name it := c))" and "holds M q (z(budget_name it := d))"
proof -
  from assms obtain c d where
    "holds M (And (is_fair it (Add (Mul v c) (Mul w d))) (And (with_budget it c p) (with_budget it d q))) z"
    by (auto simp: mixed_def by_any_advice_holds)
  with assms(1) show ?thesis by (intro that [of "value M c z" "value M d z"]) (auto simp: is_fair_def mixed_def)
qed

lemma invariant_given:
  assumes "holds M (by_invariant it a once rest) z"
  obtains j where "holds M (by_induction (spendable it @ changed_in a) j (once j) rest) z"
  using assms by (auto simp: by_invariant_def by_any_advice_holds)

lemma chance_range: "(\<And>z. K z \<in> {0..1}) \<Longrightarrow> chance M hit counts a K z \<in> {0..1}"
proof (induction a arbitrary: K z)
  case (SChoice a b)
  from this(1,2) [of K z, OF this(3)] show ?case by auto
qed (simp_all add: upper_integral_def sde_chance)

text \<open>\<open>start\<close> is the state in which the budget was named.\<close>

locale accounting =
  fixes M :: "interpretation" and it :: account and hit :: "state \<Rightarrow> bool" and counts :: bool and start :: state
  assumes hit_blind: "corresponds (named (budget_name it)) hit hit"
begin

abbreviation (input) "b \<equiv> budget_name it"
abbreviation (input) "best \<equiv> chance M hit counts"
abbreviation (input) "in_rounds a K n \<equiv> ((\<lambda>later z. max (K z) (best a later z)) ^^ n) K"
abbreviation (input) "framed \<equiv> same_except (among (spendable it @ ever_changed it)) start"

text \<open>A probability that does not depend on the budget.\<close>

definition is_payoff :: "(state \<Rightarrow> real) \<Rightarrow> bool" where
  "is_payoff K \<longleftrightarrow> (\<forall>z. K z \<in> {0..1}) \<and> corresponds (named b) K K"

text \<open>The program does not see the budget, and never leaves \<open>I\<close>.\<close>

definition stays_in :: "(state \<Rightarrow> bool) \<Rightarrow> stochastic \<Rightarrow> bool" where
  "stays_in I a \<longleftrightarrow> avoids (named b) (stochastic_names a) \<and>
    ignores (among (spendable it @ changed_in a)) I \<and> (\<forall>z. I z \<longrightarrow> framed z)"

lemma hit_same [simp]: "hit (z(b := c)) \<longleftrightarrow> hit z"
  by (rule correspondsD [OF hit_blind same_except_update])

lemma payoff_facts:
  assumes "is_payoff K"
  shows "0 \<le> K z" and "K z \<le> 1" and "K (z(b := c)) = K z"
  using assms correspondsD [OF _ same_except_update, of b K K] by (auto simp: is_payoff_def)

lemma payoff_chance: "stays_in I a \<Longrightarrow> is_payoff K \<Longrightarrow> is_payoff (best a K)"
  unfolding is_payoff_def stays_in_def
  by (blast intro: chance_range chance_corresponds [OF agree_outside_refl hit_blind])

lemma payoff_rounds:
  assumes "stays_in I a" and "is_payoff K"
  shows "is_payoff (in_rounds a K n)"
proof (induction n)
  case (Suc n)
  from payoff_chance [OF assms(1) this] assms(2) show ?case
    by (simp add: is_payoff_def corresponds_def le_max_iff_disj)
qed (simp add: assms(2))

lemma stays_framed: "stays_in I a \<Longrightarrow> I z \<Longrightarrow> framed z"
  by (simp add: stays_in_def)

lemma stays_in_parts:
  "stays_in I (Mix v a w c) \<Longrightarrow> stays_in I a \<and> stays_in I c"
  "stays_in I (SSequence a c) \<Longrightarrow> stays_in I a \<and> stays_in I c"
  "stays_in I (SChoice a c) \<Longrightarrow> stays_in I a \<and> stays_in I c"
  by (auto simp: stays_in_def among_iff elim: ignores_fewer)

lemma stays_in_loop:
  assumes "stays_in I (SLoop a)" and "I z"
  shows "stays_in (same_except (among (spendable it @ changed_in a)) z) a"
    and "same_except (among (spendable it @ changed_in a)) z z' \<Longrightarrow> I z'"
  using assms by (auto simp: stays_in_def ignores_def intro: same_except_trans)

lemma stays_moved:
  assumes "stays_in I a" and "I z" and moved: "same_except (among (changed_in a)) z z'"
  shows "I z'" and "z' b = z b"
proof -
  from moved have "same_except (among (spendable it @ changed_in a)) z z'" by (simp add: same_except_def among_iff)
  with assms(1,2) show "I z'" by (auto simp: stays_in_def ignores_def)
  from assms(1) changed_names [of a] have "b \<notin> set (changed_in a)" by (auto simp: stays_in_def avoids_iff named_def)
  with moved show "z' b = z b" by (simp add: same_except_def among_iff)
qed

lemma stays_assigned:
  assumes "stays_in I a" and "I z" and "changed_in a = [x]"
  shows "I (z(x := v))" and "(z(x := v)) b = z b"
  by (rule stays_moved [OF assms(1,2)], simp add: assms(3) same_except_def among_iff)+

lemma stays_flowing:
  assumes "stays_in I (Sde increments q)" and "I z" and "same_except (defines (drifts increments)) z z'"
  shows "I z'" and "z' b = z b"
  using stays_moved [OF assms(1,2), of z'] assms(3) by simp_all

lemma stays_spent: "stays_in I a \<Longrightarrow> aim_of it \<noteq> Surely \<Longrightarrow> I z \<Longrightarrow> I (z(b := c))"
  using ignoresD [of "among (b # changed_in a)" I z "z(b := c)"]
  by (simp add: stays_in_def spendable_def same_except_def among_iff)

lemma constant_value: "aim_of it \<noteq> Surely \<Longrightarrow> never_changes it e \<Longrightarrow> framed z \<Longrightarrow> value M e z = value M e start"
  by (simp add: never_changes_def spendable_def value_same [of _ start z])

end

end
