section \<open>SdL: a budget that pays for a program bounds its chance of success\<close>

theory SdlUpper
  imports SdlAccounts
begin

subsection \<open>Almost sure bounds\<close>

locale sure_accounting = accounting +
  assumes aim [simp]: "aim_of it = Surely"
    and no_hit: "framed z \<Longrightarrow> holds M (measured_is it LessEqual (Var b)) z \<Longrightarrow> \<not> hit z"
    and no_failure: "framed z \<Longrightarrow> 0 \<le> z b \<Longrightarrow> \<not> counts"
begin

lemma no_claim [simp]: "\<not> is_claim it"
  by (simp add: is_claim_def)

lemma flow_never_succeeds:
  assumes stays: "stays_in I (Sde increments q)" and safe: "\<And>z. I z \<Longrightarrow> holds M rest z \<Longrightarrow> K z \<le> 0"
    and "I z" and paid: "holds M (flowing_within it increments q rest) z"
  shows "best (Sde increments q) K z \<le> 0"
proof -
  note inside = stays_flowing(1) [OF stays \<open>I z\<close>]
  note facts = paid [unfolded flowing_within_def Let_def on_the_way_def or_reached_def on_closure_def]
    no_hit [OF stays_framed [OF stays inside]] safe [OF inside]
  show ?thesis
  proof (cases "holds M q z")
    case True
    with facts show ?thesis by (intro sde_none [where is_later = "is_later_format (guided_by it)"])
      (simp_all add: for_all_iff)
  qed (use facts in \<open>intro sde_outside; simp\<close>)
qed

theorem never_succeeds:
  "stays_in I a \<Longrightarrow> (\<And>z. I z \<Longrightarrow> holds M rest z \<Longrightarrow> K z \<le> 0) \<Longrightarrow> I z \<Longrightarrow> holds M (pays it a rest) z \<Longrightarrow> best a K z \<le> 0"
proof (induction a arbitrary: I rest K z)
  case (SAssign x e)
  with stays_assigned(1) [OF this(1,3)] show ?case by simp
next
  case (SAssignAny x)
  with stays_assigned(1) [OF this(1,3)] show ?case by (auto simp: modal_def intro!: highest_le)
next
  case (STest q)
  with no_failure [OF stays_framed [OF this(1,3)]] show ?case by auto
next
  case (Uniform x)
  with stays_assigned(1) [OF this(1,3)] show ?case by (auto simp: drawn_def in_between_def intro!: upper_integral_none)
next
  case (Mix v a w c)
  from Mix.IH [of I rest K z, OF _ Mix.prems(2,3)] stays_in_parts(1) [OF Mix.prems(1)] Mix.prems(4) show ?case
    by (auto simp: mixed_def intro!: highest_le add_nonpos_nonpos mult_nonneg_nonpos)
next
  case (Sde increments q)
  then show ?case by (intro flow_never_succeeds [of I _ _ rest]) simp_all
next
  case (SSequence a c)
  from stays_in_parts(2) [OF SSequence.prems(1)] SSequence.prems(3,4)
    SSequence.IH(2) [of I rest K, OF _ SSequence.prems(2)]
  show ?case unfolding chance.simps by (intro SSequence.IH(1) [of I "pays it c rest"]) simp_all
next
  case (SChoice a c)
  from SChoice.IH [of I rest K z, OF _ SChoice.prems(2,3)] stays_in_parts(3) [OF SChoice.prems(1)] SChoice.prems(4)
  show ?case by simp
next
  case (SLoop a)
  let ?I = "same_except (among (spendable it @ changed_in a)) z"
  note stays = stays_in_loop [OF SLoop.prems(1,3)]
  from SLoop.prems(4) obtain j where "holds M j z"
    and kept: "\<And>z. ?I z \<Longrightarrow> holds M j z \<Longrightarrow> holds M rest z \<and> holds M (pays it a j) z"
    by (auto simp: by_induction_holds elim!: invariant_given)
  have "?I z' \<Longrightarrow> holds M j z' \<Longrightarrow> in_rounds a K n z' \<le> 0" for n z'
  proof (induction n arbitrary: z')
    case (Suc n)
    with SLoop.IH [OF stays(1), of j "in_rounds a K n", OF Suc.IH]
    show ?case by (simp add: SLoop.prems(2) stays(2) kept)
  qed (simp add: SLoop.prems(2) stays(2) kept)
  with \<open>holds M j z\<close> show ?case by (auto intro!: highest_le)
qed

end

subsection \<open>Bounds on probabilities\<close>

text \<open>A hit needs a budget of \<open>height\<close>, which lies a little below the level.\<close>

locale upper_accounting = accounting +
  fixes l :: "term" and height :: real
  assumes aim [simp]: "aim_of it = FromAbove l" and positive: "0 < height" and no_failure: "\<not> counts"
    and passing: "framed z \<Longrightarrow> holds M (on_the_way it (Var b)) z \<Longrightarrow> 0 \<le> z b \<and> (hit z \<longrightarrow> height \<le> z b)"
    and passing_near: "framed z \<Longrightarrow> supermartingale_for it key = Some (v, k) \<Longrightarrow> 0 < value M k start \<Longrightarrow>
      holds M (on_the_way it (Add l (Mul k (Sub (Var b) l)))) z \<Longrightarrow> 0 \<le> z b \<and> (hit z \<longrightarrow> height \<le> z b)"
begin

lemma no_claim [simp]: "\<not> is_claim it"
  by (simp add: is_claim_def)

definition covers :: "(state \<Rightarrow> bool) \<Rightarrow> formula \<Rightarrow> (state \<Rightarrow> real) \<Rightarrow> bool" where
  "covers I p K \<longleftrightarrow> (\<forall>z. I z \<longrightarrow> holds M p z \<longrightarrow> 0 \<le> z b \<and> K z \<le> z b / height)"

lemma coversI: "(\<And>z. I z \<Longrightarrow> holds M p z \<Longrightarrow> 0 \<le> z b \<and> K z \<le> z b / height) \<Longrightarrow> covers I p K"
  by (simp add: covers_def)

lemma coversD: "covers I p K \<Longrightarrow> I z \<Longrightarrow> holds M p z \<Longrightarrow> 0 \<le> z b \<and> K z \<le> z b / height"
  by (simp add: covers_def)

lemma covers_spent:
  assumes "covers I p K" and "stays_in I a" and "is_payoff K" and "I z" and "holds M p (z(b := c))"
  shows "0 \<le> c \<and> K z \<le> c / height"
  using coversD [OF assms(1) stays_spent [OF assms(2) _ assms(4)] assms(5)] by (simp add: payoff_facts [OF assms(3)])

lemma highest_covered: "(\<And>v. 0 \<le> c \<and> F v \<le> c / height) \<Longrightarrow> 0 \<le> c \<and> highest (range F) \<le> c / height"
  using positive by (auto intro!: highest_le)

lemma potential_covers:
  assumes stays: "stays_in I (Sde increments q)" and "is_payoff K" and covered: "covers I rest K" and "I z"
    and "distinct (map fst (drifts increments))" and "holds M q z"
    and paid: "holds M (paid_by it increments q v further (And below (on_closure it increments q False rest))) z"
    and below: "\<And>z. framed z \<Longrightarrow> holds M below z \<Longrightarrow> 0 \<le> z b \<and> (hit z \<longrightarrow> height \<le> z b)"
  shows "0 \<le> z b \<and> best (Sde increments q) K z \<le> z b / height"
proof -
  let ?moved = "same_except (defines (drifts increments)) z"
    and ?closure = "\<lambda>wanted. holds M (relax (is_later_format (guided_by it)) (drifts increments) q wanted)"
  have folded: "holds M (foldl And p further) z \<longleftrightarrow> (\<forall>p \<in> set (p # further). holds M p z)" for p z
    by (induction further arbitrary: p) auto
  from paid have smooth: "is_smooth (drifts increments) v" and affordable: "value M v z \<le> z b"
    and falls: "\<And>z. ?moved z \<Longrightarrow> holds M q z \<Longrightarrow> value M (twice_generator increments v) z \<le> 0"
    and kept: "\<And>z. ?moved z \<Longrightarrow> ?closure True z \<Longrightarrow>
      holds M (And below (on_closure it increments q False rest)) (z(b := value M v z))"
    by (simp_all add: paid_by_def on_closure_def for_all_iff folded)
  have passing: "0 \<le> value M v z' \<and> (hit z' \<longrightarrow> height \<le> value M v z') \<and>
    (?closure False z' \<longrightarrow> K z' \<le> value M v z' / height)"
    if "?moved z'" "?closure True z'" for z'
  proof -
    note inside = stays_flowing(1) [OF stays \<open>I z\<close> that(1)]
    from stays have "\<not> mentions b q" by (simp add: stays_in_def formula_avoids)
    with kept [OF that] below [OF stays_framed [OF stays stays_spent [OF stays _ inside]], of "value M v z'"]
      covers_spent [OF covered stays \<open>is_payoff K\<close> inside, of "value M v z'"]
    show ?thesis by (auto simp: on_closure_def relax_update)
  qed
  from assms(5) smooth positive \<open>holds M q z\<close> falls this have "best (Sde increments q) K z \<le> value M v z / height"
    by (rule sde_below)
  moreover from \<open>holds M q z\<close> have "?closure True z" by (intro relax_sound closure_here) simp
  ultimately show ?thesis using affordable passing [of z] positive divide_right_mono [OF affordable, of height] by auto
qed

lemma flow_covered:
  assumes stays: "stays_in I (Sde increments q)" and "is_payoff K" and covered: "covers I rest K"
  shows "covers I (pays it (Sde increments q) rest) (best (Sde increments q) K)"
proof (rule coversI)
  fix z
  assume "I z" and "holds M (pays it (Sde increments q) rest) z"
  then have distinct: "distinct (map fst (drifts increments))"
    and paid: "holds M (flowing_within it increments q rest) z"
    by simp_all
  note framed = stays_framed [OF stays \<open>I z\<close>] and by_potential = potential_covers [OF assms \<open>I z\<close> distinct]
  show "0 \<le> z b \<and> best (Sde increments q) K z \<le> z b / height"
  proof (cases "holds M q z")
    case inside: True
    show ?thesis
    proof (cases "supermartingale_for it (Sde increments q)")
      case None
      with paid inside obtain v further
        where "holds M (paid_by it increments q v further
          (And (on_the_way it (Var b)) (on_closure it increments q False rest))) z"
        by (auto simp: flowing_within_def Let_def by_potential_def by_any_advice_holds)
      from inside this passing show ?thesis by (rule by_potential)
    next
      case (Some found)
      then obtain v k where advice: "supermartingale_for it (Sde increments q) = Some (v, k)" by force
      then have "never_changes it k" by (auto simp: supermartingale_for_def split: list.splits if_splits)
      with paid inside advice constant_value [OF _ this framed] have "0 < value M k start"
        and "holds M (paid_by it increments q v []
          (And (on_the_way it (Add l (Mul k (Sub (Var b) l)))) (on_closure it increments q False rest))) z"
        by (simp_all add: flowing_within_def Let_def by_potential_def)
      from inside this(2) passing_near [OF _ advice this(1)] show ?thesis by (rule by_potential)
    qed
  next
    case False
    with paid passing [OF framed] coversD [OF covered \<open>I z\<close>] positive show ?thesis
      by (auto simp: flowing_within_def Let_def intro!: sde_outside)
  qed
qed

lemma loop_covered:
  assumes stays: "stays_in I (SLoop a)" and "is_payoff K" and covered: "covers I rest K"
    and body: "\<And>I j K. stays_in I a \<Longrightarrow> is_payoff K \<Longrightarrow> covers I j K \<Longrightarrow> covers I (pays it a j) (best a K)"
  shows "covers I (pays it (SLoop a) rest) (best (SLoop a) K)"
proof (rule coversI)
  fix z
  let ?I = "same_except (among (spendable it @ changed_in a)) z"
  assume "I z" and "holds M (pays it (SLoop a) rest) z"
  then obtain j where "holds M j z" and kept: "\<And>z. ?I z \<Longrightarrow> holds M j z \<Longrightarrow> holds M rest z \<and> holds M (pays it a j) z"
    by (auto simp: by_induction_holds elim!: invariant_given)
  note inner = stays_in_loop [OF stays \<open>I z\<close>]
  from covered have exit: "covers ?I j K" by (simp add: covers_def inner(2) kept)
  have "covers ?I j (in_rounds a K n)" for n
  proof (induction n)
    case (Suc n)
    from body [OF inner(1) payoff_rounds [OF inner(1) \<open>is_payoff K\<close>] this] exit show ?case
      by (simp add: covers_def kept)
  qed (simp add: exit)
  from coversD [OF this same_except_refl \<open>holds M j z\<close>] show "0 \<le> z b \<and> best (SLoop a) K z \<le> z b / height"
    unfolding chance.simps by (rule highest_covered)
qed

theorem chance_covered: "stays_in I a \<Longrightarrow> is_payoff K \<Longrightarrow> covers I rest K \<Longrightarrow> covers I (pays it a rest) (best a K)"
proof (induction a arbitrary: I rest K)
  case (SAssign x e)
  show ?case
    by (rule coversI) (use coversD [OF SAssign(3) stays_assigned(1) [OF SAssign(1)]] stays_assigned(2) [OF SAssign(1)]
      in simp)
next
  case (SAssignAny x)
  show ?case unfolding chance.simps
    by (intro coversI highest_covered)
      (use coversD [OF SAssignAny(3) stays_assigned(1) [OF SAssignAny(1)]] stays_assigned(2) [OF SAssignAny(1)]
        in \<open>simp add: modal_def\<close>)
next
  case (STest q)
  with no_failure positive show ?case by (simp add: covers_def)
next
  case (Uniform x)
  show ?case
  proof (rule coversI)
    fix z
    assume "I z" and "holds M (pays it (Uniform x) rest) z"
    then obtain c where pieces: "piecewise (\<lambda>u e. holds M rest (z(x := u, b := e))) 0 c" and "c \<le> z b"
      by (auto elim: drawn_piecewise)
    have "piecewise (\<lambda>u e. 0 \<le> e \<and> K (z(x := u)) \<le> e) 0 (c / height - 0 * (1 - 0))"
      by (rule piecewise_affine [OF pieces])
        (use covers_spent [OF Uniform(3,1,2) stays_assigned(1) [OF Uniform(1) \<open>I z\<close>]] positive in simp)
    from pieces_above [OF this] \<open>c \<le> z b\<close> positive divide_right_mono [OF \<open>c \<le> z b\<close>, of height]
    show "0 \<le> z b \<and> best (Uniform x) K z \<le> z b / height" by (simp add: zero_le_divide_iff)
  qed
next
  case (Mix v a w a')
  from stays_in_parts(1) [OF Mix.prems(1)] have stays: "stays_in I a" "stays_in I a'" by simp_all
  show ?case
  proof (rule coversI)
    fix z
    assume "I z" and "holds M (pays it (Mix v a w a') rest) z"
    then obtain c d where weights: "0 \<le> value M v z" "0 \<le> value M w z"
      and fair: "value M v z * c + value M w z * d \<le> z b"
      and shares: "holds M (pays it a rest) (z(b := c))" "holds M (pays it a' rest) (z(b := d))"
      by (auto elim!: mixed_shares)
    from covers_spent [OF Mix.IH(1) [OF stays(1) Mix.prems(2,3)] stays(1) payoff_chance [OF stays(1) Mix.prems(2)]
      \<open>I z\<close> shares(1)]
      covers_spent [OF Mix.IH(2) [OF stays(2) Mix.prems(2,3)] stays(2) payoff_chance [OF stays(2) Mix.prems(2)]
        \<open>I z\<close> shares(2)]
    have "0 \<le> value M v z * c + value M w z * d"
      and "value M v z * best a K z + value M w z * best a' K z \<le>
        value M v z * (c / height) + value M w z * (d / height)"
      using weights by (intro add_nonneg_nonneg mult_nonneg_nonneg add_mono mult_left_mono; simp)+
    with fair positive divide_right_mono [OF fair, of height] show "0 \<le> z b \<and> best (Mix v a w a') K z \<le> z b / height"
      by (auto simp: add_divide_distrib intro!: highest_le)
  qed
next
  case (Sde increments q)
  then show ?case by (rule flow_covered)
next
  case (SSequence a c)
  with stays_in_parts(2) [OF SSequence.prems(1)] show ?case by (simp add: payoff_chance [of I] chance.simps [abs_def])
next
  case (SChoice a c)
  from SChoice.IH [OF _ SChoice.prems(2,3)] stays_in_parts(3) [OF SChoice.prems(1)] show ?case by (simp add: covers_def)
next
  case (SLoop a)
  from SLoop.prems SLoop.IH show ?case by (rule loop_covered)
qed

end

end
