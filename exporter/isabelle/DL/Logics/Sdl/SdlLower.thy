section \<open>SdL: a claim that is kept through a program is a lower bound on its chance of success\<close>

theory SdlLower
  imports SdlAccounts
begin

locale lower_accounting = accounting +
  fixes l :: "term"
  assumes aim [simp]: "aim_of it = FromBelow l"
    and solutions: "has_escape (all_advice (guided_by it)) \<Longrightarrow> flows_exist"
    and failure: "framed z \<Longrightarrow> value M l z \<le> 0 \<Longrightarrow> counts"
    and reaches: "framed z \<Longrightarrow> holds M (level_reached (measured it) l) z \<Longrightarrow> hit z"
begin

lemma a_claim [simp]: "is_claim it"
  by (simp add: is_claim_def)

text \<open>The claim may be too high by \<open>gap\<close>. That lets a loop be bounded one round at a time.\<close>

definition claims_at_most :: "real \<Rightarrow> (state \<Rightarrow> bool) \<Rightarrow> formula \<Rightarrow> (state \<Rightarrow> real) \<Rightarrow> bool" where
  "claims_at_most gap I p K \<longleftrightarrow> (\<forall>z. I z \<longrightarrow> holds M p z \<longrightarrow> z b - gap \<le> K z)"

lemma claims_at_mostI: "(\<And>z. I z \<Longrightarrow> holds M p z \<Longrightarrow> z b - gap \<le> K z) \<Longrightarrow> claims_at_most gap I p K"
  by (simp add: claims_at_most_def)

lemma claims_at_mostD: "claims_at_most gap I p K \<Longrightarrow> I z \<Longrightarrow> holds M p z \<Longrightarrow> z b - gap \<le> K z"
  by (simp add: claims_at_most_def)

lemma claim_spent:
  assumes "claims_at_most gap I p K" and "stays_in I a" and "is_payoff K" and "I z" and "holds M p (z(b := c))"
  shows "c - gap \<le> K z"
  using claims_at_mostD [OF assms(1) stays_spent [OF assms(2) _ assms(4)] assms(5)]
  by (simp add: payoff_facts [OF assms(3)])

lemma settled_claim:
  "holds M (settled_by it p) z \<Longrightarrow> 0 \<le> gap \<Longrightarrow> 0 \<le> c \<Longrightarrow> (z b \<le> 1 \<Longrightarrow> holds M p z \<Longrightarrow> z b - gap \<le> c) \<Longrightarrow> z b - gap \<le> c"
  by (auto simp: settled_by_def)

lemma escape_claim:
  assumes stays: "stays_in I (Sde increments q)" and "is_payoff K" and claimed: "claims_at_most gap I rest K"
    and "0 \<le> gap" and "I z" and distinct: "distinct (map fst (drifts increments))" and flows_exist
    and going: "holds M q z" "\<not> holds M (level_reached (measured it) l) z"
    and escaping: "holds M (escaping it increments q (level_reached (measured it) l) rest v u radius) z"
  shows "z b - gap \<le> best (Sde increments q) K z"
proof -
  let ?reached = "level_reached (measured it) l" and ?system = "drifts increments"
  note facts = escaping [unfolded escaping_def Let_def on_closure_def given_holds holds.simps for_all_iff among_defines]
  define g where "g = (case measured it of Amount e \<Rightarrow> Sub e l | _ \<Rightarrow> natural (- 1))"
  have reached: "holds M ?reached z \<longleftrightarrow> \<not> value M g z < 0" for z
    by (cases "measured it") (simp_all add: g_def level_reached_def not_less)
  from facts have "is_constructible ?system ?reached" by simp
  then have smooth: "is_smooth ?system g" by (cases "measured it") (simp_all add: g_def level_reached_def is_smooth_def)
  note inside = stays_flowing(1) [OF stays \<open>I z\<close>]
  have "value M v z - gap \<le> best (Sde increments q) K z"
    by (rule sde_beyond [where u = u and g = g and going = "And q (Not ?reached)" and radius = radius
          and is_later = "is_later_format (guided_by it)", OF \<open>flows_exist\<close> distinct _ _ smooth])
      (use facts going \<open>0 \<le> gap\<close> reaches [OF stays_framed [OF stays inside]]
        claim_spent [OF claimed stays \<open>is_payoff K\<close> inside] in
        \<open>(cases "all_coefficients (affine ?system) increments"; auto simp: reached simp del: relax.simps)\<close>)+
  with facts show ?thesis by simp
qed

lemma flow_claim:
  assumes stays: "stays_in I (Sde increments q)" and "is_payoff K" and claimed: "claims_at_most gap I rest K"
    and "0 \<le> gap"
  shows "claims_at_most gap I (pays it (Sde increments q) rest) (best (Sde increments q) K)"
proof (rule claims_at_mostI)
  fix z
  let ?reached = "level_reached (measured it) l" and ?key = "OfRun (Sde increments q)"
  assume "I z" and "holds M (pays it (Sde increments q) rest) z"
  then have distinct: "distinct (map fst (drifts increments))"
    and kept: "holds M (flowing_beyond it l increments q rest) z"
    by simp_all
  show "z b - gap \<le> best (Sde increments q) K z"
  proof (rule settled_claim [OF kept [unfolded flowing_beyond_def Let_def] \<open>0 \<le> gap\<close>], goal_cases)
    case 2
    then consider (reached) "holds M ?reached z" | (outside) "\<not> holds M q z" "holds M rest z"
      | (escape) v u radius where "holds M q z" "\<not> holds M ?reached z"
        "holds M (escaping it increments q ?reached rest v u radius) z"
        "(?key, Escape v u radius) \<in> set (all_advice (guided_by it))"
      by (cases "holds M ?reached z") (auto simp: by_any_advice_holds)
    then show ?case
    proof cases
      case reached
      with reaches [OF stays_framed [OF stays \<open>I z\<close>]] have "1 \<le> best (Sde increments q) K z" by (simp add: sde_at_once)
      with 2(1) \<open>0 \<le> gap\<close> show ?thesis by simp
    next
      case outside
      from claims_at_mostD [OF claimed \<open>I z\<close> outside(2)]
        sde_at_once(2) [where K = K, OF outside(1) payoff_facts(2) [OF \<open>is_payoff K\<close>]]
      show ?thesis by (rule order_trans)
    next
      case escape
      from escape(4) have flows_exist by (intro solutions) (force simp: has_escape_def list_ex_iff)
      from assms \<open>I z\<close> distinct this escape(1-3) show ?thesis by (rule escape_claim)
    qed
  qed (simp add: sde_chance)
qed

context
  fixes a
  assumes body: "\<And>gap I j K. stays_in I a \<Longrightarrow> is_payoff K \<Longrightarrow> claims_at_most gap I j K \<Longrightarrow> 0 \<le> gap \<Longrightarrow>
    claims_at_most gap I (pays it a j) (best a K)"
begin

lemma unrolled_claim:
  assumes "stays_in I a" and "is_payoff K" and "claims_at_most gap I rest K" and "0 \<le> gap"
  shows "claims_at_most gap I (foldr (\<lambda>_ later. Or rest (pays it a later)) pieces rest) (in_rounds a K (length pieces))"
proof (induction pieces)
  case (Cons piece pieces)
  from body [OF assms(1) payoff_rounds [OF assms(1,2)] this assms(4)] assms(3) show ?case
    by (auto simp: claims_at_most_def le_max_iff_disj)
qed (simp add: assms(3))

lemma gaining_claim:
  assumes stays: "stays_in I a" and "is_payoff K" and claimed: "claims_at_most gap I rest K" and "0 \<le> gap" and "0 < e"
    and kept: "\<And>z. I z \<Longrightarrow> holds M j z \<Longrightarrow> z b \<le> 1 \<and> (z b \<le> 0 \<or> holds M rest z \<or> holds M (pays it a j) (z(b := z b + e)))"
  shows "claims_at_most (max gap (1 - n * e)) I j (in_rounds a K n)"
proof ((induction n; rule claims_at_mostI), goal_cases)
  case (1 z)
  with kept [of z] payoff_facts(1) [OF \<open>is_payoff K\<close>, of z] show ?case by auto
next
  case (2 n z)
  note payoff = payoff_rounds [OF stays \<open>is_payoff K\<close>, of n]
  from claim_spent [OF body [OF stays payoff 2(1)] stays payoff_chance [OF stays payoff] 2(2), of "z b + e"]
    kept [OF 2(2,3)] claims_at_mostD [OF claimed 2(2)] payoff_facts(1) [OF \<open>is_payoff K\<close>, of z] \<open>0 \<le> gap\<close> \<open>0 < e\<close>
  show ?case by (auto simp: distrib_right le_max_iff_disj)
qed

lemma loop_claim:
  assumes stays: "stays_in I (SLoop a)" and "is_payoff K" and claimed: "claims_at_most gap I rest K" and "0 \<le> gap"
  shows "claims_at_most gap I (pays it (SLoop a) rest) (best (SLoop a) K)"
proof (rule claims_at_mostI)
  fix z
  let ?I = "same_except (among (spendable it @ changed_in a)) z"
  assume "I z" and "holds M (pays it (SLoop a) rest) z"
  then consider (unrolled) pieces :: "unit list"
    where "holds M (foldr (\<lambda>_ later. Or rest (pays it a later)) pieces rest) z"
    | (gaining) j gain where "never_changes it gain" "0 < value M gain z"
      "holds M (by_induction (spendable it @ changed_in a) j
        (settled_by it (Or rest (with_budget it (Add (Var b) gain) (pays it a j))))
          (Compare LessEqual (Var b) (natural 1))) z"
    by (auto simp: by_rounds_def by_any_advice_holds)
  note alternatives = this and inner = stays_in_loop [OF stays \<open>I z\<close>]
  from claimed have exit: "claims_at_most gap ?I rest K" by (simp add: claims_at_most_def inner(2))
  from alternatives have "\<exists>n. z b - gap \<le> in_rounds a K n z"
  proof cases
    case unrolled
    from claims_at_mostD [OF unrolled_claim [OF inner(1) \<open>is_payoff K\<close> exit \<open>0 \<le> gap\<close>] same_except_refl this]
    show ?thesis ..
  next
    case gaining
    have same: "value M gain z' = value M gain z" if "?I z'" for z'
      using constant_value [OF _ gaining(1) stays_framed [OF inner(1) that]]
        constant_value [OF _ gaining(1) stays_framed [OF stays \<open>I z\<close>]] by simp
    have "z' b \<le> 1 \<and> (z' b \<le> 0 \<or> holds M rest z' \<or> holds M (pays it a j) (z'(b := z' b + value M gain z)))"
      if "?I z'" "holds M j z'" for z'
      using gaining(3) [unfolded by_induction_holds, THEN conjunct2, rule_format, OF that]
      by (auto simp: settled_by_def same [OF that(1)])
    note rounds = gaining_claim [OF inner(1) \<open>is_payoff K\<close> exit \<open>0 \<le> gap\<close> gaining(2), of j, OF this]
    obtain n :: nat where "1 < n * value M gain z" using ex_less_of_nat_mult [OF gaining(2)] ..
    with claims_at_mostD [OF rounds same_except_refl, of n] gaining(3) \<open>0 \<le> gap\<close> show ?thesis
      by (intro exI [of _ n]) (simp add: by_induction_holds)
  qed
  then obtain n where n: "z b - gap \<le> in_rounds a K n z" ..
  from n order_trans [OF n payoff_facts(2) [OF payoff_rounds [OF inner(1) \<open>is_payoff K\<close>]]]
  show "z b - gap \<le> best (SLoop a) K z" unfolding chance.simps by (rule le_highest [OF rangeI])
qed

end

theorem claim_holds:
  "stays_in I a \<Longrightarrow> is_payoff K \<Longrightarrow> claims_at_most gap I rest K \<Longrightarrow> 0 \<le> gap \<Longrightarrow>
    claims_at_most gap I (pays it a rest) (best a K)"
proof (induction a arbitrary: gap I rest K)
  case (SAssign x e)
  show ?case
    by (rule claims_at_mostI)
      (use claims_at_mostD [OF SAssign(3) stays_assigned(1) [OF SAssign(1)]] stays_assigned(2) [OF SAssign(1)] in simp)
next
  case (SAssignAny x)
  show ?case
  proof (rule claims_at_mostI)
    fix z
    assume "I z" and "holds M (pays it (SAssignAny x) rest) z"
    then obtain v where "holds M rest (z(x := v))" by (auto simp: modal_def)
    with claims_at_mostD [OF SAssignAny(3)] stays_assigned [OF SAssignAny(1) \<open>I z\<close>, of x v]
    have low: "z b - gap \<le> K (z(x := v))" by fastforce
    from low order_trans [OF low payoff_facts(2) [OF SAssignAny(2)]] show "z b - gap \<le> best (SAssignAny x) K z"
      unfolding chance.simps by (rule le_highest [OF rangeI])
  qed
next
  case (STest q)
  show ?case
  proof (rule claims_at_mostI, goal_cases)
    case (1 z)
    with claims_at_mostD [OF STest(3) 1(1)] failure [OF stays_framed [OF STest(1) 1(1)]]
      payoff_facts(1) [OF STest(2), of z] STest(4)
    show ?case by (auto simp: settled_by_def)
  qed
next
  case (Uniform x)
  show ?case
  proof (rule claims_at_mostI)
    fix z
    assume "I z" and "holds M (pays it (Uniform x) rest) z"
    then obtain c where pieces: "piecewise (\<lambda>u e. holds M rest (z(x := u, b := e))) 0 c" and "z b \<le> c"
      by (auto elim: drawn_piecewise)
    have "piecewise (\<lambda>u e. e \<le> K (z(x := u))) 0 (c / 1 - gap * (1 - 0))"
      by (rule piecewise_affine [OF pieces])
        (simp add: claim_spent [OF Uniform(3,1,2) stays_assigned(1) [OF Uniform(1) \<open>I z\<close>]])
    from pieces_below [OF this payoff_facts(2) [OF Uniform(2)]] \<open>z b \<le> c\<close> show "z b - gap \<le> best (Uniform x) K z"
      by simp
  qed
next
  case (Mix v a w a')
  from stays_in_parts(1) [OF Mix.prems(1)] have stays: "stays_in I a" "stays_in I a'" by simp_all
  note payoffs = stays [THEN payoff_chance, OF Mix.prems(2)]
  show ?case
  proof (rule claims_at_mostI)
    fix z
    let ?v = "value M v z" and ?w = "value M w z"
    assume "I z" and "holds M (pays it (Mix v a w a') rest) z"
    then obtain c d where weights: "0 \<le> ?v" "0 \<le> ?w" "?v + ?w = 1" and fair: "z b \<le> ?v * c + ?w * d"
      and shares: "holds M (pays it a rest) (z(b := c))" "holds M (pays it a' rest) (z(b := d))"
      by (auto elim!: mixed_shares)
    from fair have "z b - (?v + ?w) * gap \<le> ?v * (c - gap) + ?w * (d - gap)" by (simp add: algebra_simps)
    also have "... \<le> ?v * best a K z + ?w * best a' K z"
      by (intro add_mono mult_left_mono weights
          claim_spent [OF Mix.IH(1) [OF stays(1) Mix.prems(2-4)] stays(1) payoffs(1) \<open>I z\<close> shares(1)]
          claim_spent [OF Mix.IH(2) [OF stays(2) Mix.prems(2-4)] stays(2) payoffs(2) \<open>I z\<close> shares(2)])
    finally show "z b - gap \<le> best (Mix v a w a') K z"
      using convex_bound_le [OF payoffs [THEN payoff_facts(2)] weights, of z z] weights(3) by (auto intro!: le_highest)
  qed
next
  case (Sde increments q)
  then show ?case by (rule flow_claim)
next
  case (SSequence a c)
  with stays_in_parts(2) [OF SSequence.prems(1)] show ?case by (simp add: payoff_chance [of I] chance.simps [abs_def])
next
  case (SChoice a c)
  from SChoice.IH [OF _ SChoice.prems(2-4)] stays_in_parts(3) [OF SChoice.prems(1)] show ?case
    by (auto simp: claims_at_most_def le_max_iff_disj)
next
  case (SLoop a)
  from SLoop.IH SLoop.prems show ?case by (rule loop_claim)
qed

end

end
