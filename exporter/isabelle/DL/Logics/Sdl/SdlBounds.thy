section \<open>SdL: the condition with which a budget starts implies its bound\<close>

theory SdlBounds
  imports SdlLower SdlUpper
begin

text \<open>\<open>compare r c\<close> implies that the quantity stands in the relation \<open>r\<close> to \<open>c\<close>.\<close>

definition compares :: "interpretation \<Rightarrow> quantity \<Rightarrow> (relation \<Rightarrow> term \<Rightarrow> formula) \<Rightarrow> bool" where
  "compares M f compare \<longleftrightarrow> (\<forall>r c z. holds M (compare r c) z \<longrightarrow>
    (r = Less \<or> r = LessEqual \<longrightarrow> (\<exists>v. related r v (value M c z) \<and> (\<forall>u. exceeds M f u z \<longrightarrow> u < v))) \<and>
    (r = GreaterEqual \<longrightarrow> (\<forall>u < value M c z. exceeds M f u z)))"

lemma comparesD:
  assumes "compares M f compare"
  shows "holds M (compare LessEqual c) z \<Longrightarrow> exceeds M f u z \<Longrightarrow> u < value M c z"
    and "holds M (compare Less c) z \<Longrightarrow> \<exists>u < value M c z. \<not> exceeds M f u z"
    and "holds M (compare GreaterEqual c) z \<Longrightarrow> u < value M c z \<Longrightarrow> exceeds M f u z"
  using assms [unfolded compares_def, rule_format, of LessEqual c z]
    assms [unfolded compares_def, rule_format, of Less c z]
    assms [unfolded compares_def, rule_format, of GreaterEqual c z]
  by force+

context
  fixes M f compare a b and g :: sdl_guidance
  assumes compares: "compares M f compare"
    and unseen: "avoids (named b) (stochastic_names a)" "avoids (named b) (quantity_names f)"
begin

private abbreviation (input) "account \<equiv> Account g f compare (changed_in a) b"
private abbreviation (input) "at_level L \<equiv> \<lambda>z. of_bool (\<forall>u < L. exceeds M f u z) :: real"
private abbreviation (input) "frame aim s \<equiv> same_except (among (spendable (account aim) @ changed_in a)) s"

lemma exceeds_blind: "same_except (named b) s z \<Longrightarrow> exceeds M f c s \<longleftrightarrow> exceeds M f c z"
  by (rule exceeds_carried [OF agree_outside_refl unseen(2)])

lemma account_opens:
  shows "accounting (account aim) (exceeds M f c)"
    and "accounting.is_payoff (account aim) (at_level L)"
    and "accounting.stays_in (account aim) s (frame aim s) a"
proof -
  show opened: "accounting (account aim) (exceeds M f c)" by unfold_locales (simp add: corresponds_def exceeds_blind)
  show "accounting.is_payoff (account aim) (at_level L)"
    by (simp add: accounting.is_payoff_def [OF opened] corresponds_def exceeds_blind)
  show "accounting.stays_in (account aim) s (frame aim s) a"
    by (auto simp: accounting.stays_in_def [OF opened] unseen ignores_def intro: same_except_trans)
qed

lemma probability_unspent: "probability_of M a (exceeds M f) L (s(b := c)) = probability_of M a (exceeds M f) L s"
  by (rule measure_carried [OF agree_outside_refl same_except_update unseen])

theorem surely_bounded:
  assumes "holds M (starting (account Surely) a c) s"
  shows "\<not> may_pass M a (exceeds M f) (value M c s) s"
proof -
  let ?start = "s(b := value M c s)"
  from unseen(1) changed_names [of a] have "b \<notin> set (changed_in a)" by (auto simp: avoids_iff named_def)
  then have budget: "z b = value M c s" if "frame Surely ?start z" for z
    using that by (auto simp: same_except_def among_iff spendable_def dest: spec [of _ b])
  have "probability_of M a (exceeds M f) L ?start \<le> 0" if "value M c s < L" for L
  proof -
    have low: "\<not> exceeds M f (value M c s) z" if "frame Surely ?start z" "holds M (compare LessEqual (Var b)) z" for z
      using comparesD(1) [OF compares that(2)] budget [OF that(1)] by auto
    interpret sure_accounting M "account Surely" "exceeds M f (value M c s)" "L \<le> 0" ?start
      using that by (intro sure_accounting.intro account_opens sure_accounting_axioms.intro) (simp_all add: low budget)
    from assms have "holds M (pays (account Surely) a (compare LessEqual (Var b))) ?start"
      by (intro naming_holds) (simp add: starting_def)
    with low that have "chance M (exceeds M f (value M c s)) (L \<le> 0) a (at_level L) ?start \<le> 0"
      by (intro never_succeeds [OF account_opens(3), of "compare LessEqual (Var b)"]) auto
    with that show ?thesis unfolding probability_of_def
      by (intro lowest_le [OF imageI [of "L - value M c s"]]) simp_all
  qed
  then show ?thesis by (force simp: may_pass_def probability_unspent)
qed

context
  fixes l
  assumes level: "\<not> term_mentions b l" "\<not> term_any_free (among (changed_in a)) l"
begin

lemma level_stays:
  assumes "frame aim (s(b := c)) z"
  shows "value M l z = value M l s"
proof -
  from assms have "same_except (among (changed_in a)) (s(b := z b)) z"
    by (auto simp: same_except_def among_iff spendable_def fun_upd_apply split: if_splits)
  from value_same [OF this level(2), of M] show ?thesis by (simp add: value_update level(1))
qed

text \<open>Within a small enough slack of the level, each potential of the advice is above \<open>height\<close>.\<close>

lemma upper_account_opens:
  assumes "0 < height" and "height < value M l s"
  shows "\<exists>slack > 0.
    upper_accounting M (account (FromAbove l)) (exceeds M f (value M l s - slack)) False (s(b := c)) l height"
proof -
  let ?L = "value M l s" and ?start = "s(b := c)" and ?it = "account (FromAbove l)"
  let ?small = "\<lambda>slack item. case item of
    Supermartingale _ k \<Rightarrow> 0 < value M k ?start \<longrightarrow> slack < value M k ?start * (?L - height) | _ \<Rightarrow> True"
  have "soon (\<lambda>slack. 0 < k \<longrightarrow> slack < k * (?L - height))" for k
    using assms(2) by (cases "0 < k") (auto intro: eventually_mono [OF soon_below [of "k * (?L - height)"]])
  then have "soon (\<lambda>slack. ?small slack item)" for item by (cases item) simp_all
  then have "soon (\<lambda>slack. \<forall>entry \<in> set (all_advice g). ?small slack (snd entry))"
    by (intro eventually_ball_finite) simp_all
  from soon_once [OF eventually_conj [OF this soon_below [of "?L - height"]]] assms(2) obtain slack
    where slack: "0 < slack" "slack < ?L - height" and small: "\<forall>entry \<in> set (all_advice g). ?small slack (snd entry)"
      by auto
  have way: "0 \<le> z b \<and> (exceeds M f (?L - slack) z \<longrightarrow> height \<le> z b)"
    if "frame (FromAbove l) ?start z" "holds M (on_the_way ?it e) z" "?L - slack < value M e z \<Longrightarrow> height \<le> z b" for z e
    using that(2,3) level_stays [OF that(1)] comparesD(1) [OF compares, of e z] assms(2)
    by (auto simp: on_the_way_def or_reached_def)
  have near: "height \<le> z b"
    if "frame (FromAbove l) ?start z" and advice: "supermartingale_for ?it key = Some (v, k)" and "0 < value M k ?start"
      and "?L - slack < value M (Add l (Mul k (Sub (Var b) l))) z" for z key v k
  proof -
    from advice have "never_changes ?it k"
      and "(v, k) \<in> set (advice_on g (OfRun key) (\<lambda>item. case item of Supermartingale v k \<Rightarrow> [(v, k)] | _ \<Rightarrow> []))"
      by (auto simp: supermartingale_for_def split: list.splits if_splits)
    then have "value M k z = value M k ?start" and "(OfRun key, Supermartingale v k) \<in> set (all_advice g)"
      using accounting.constant_value [OF account_opens(1), of "FromAbove l" k ?start z M] that(1)
      by (auto simp: in_advice_on some_advice)
    with bspec [OF small this(2)] that(3,4) level_stays [OF that(1)]
    have "slack < value M k ?start * (?L - height)" and "?L - slack < ?L + value M k ?start * (z b - ?L)" by simp_all
    then have "value M k ?start * height < value M k ?start * z b" unfolding ring_distribs by linarith
    with that(3) show ?thesis by simp
  qed
  have "upper_accounting M ?it (exceeds M f (?L - slack)) False ?start l height"
  proof (intro upper_accounting.intro account_opens upper_accounting_axioms.intro, unfold account.sel, goal_cases)
    case (4 z)
    then show ?case by (rule way) (use slack in simp)
  next
    case (5 z key v k)
    from 5(1,4) near [OF 5(1-3)] show ?case by (rule way)
  qed (simp_all add: assms(1))
  with slack show ?thesis by blast
qed

theorem bounded_from_above:
  assumes "holds M (starting (account (FromAbove l)) a p) s"
  shows "probability_of M a (exceeds M f) (value M l s) s \<le> value M p s"
proof (rule field_le_mult_one_interval)
  let ?L = "value M l s" and ?it = "account (FromAbove l)"
  let ?start = "s(b := ?L * value M p s)" and ?end = "or_reached ?it (compare Less l)"
  from assms have "0 < ?L" and paid: "holds M (pays ?it a ?end) ?start" by (auto simp: starting_def dest: naming_holds)
  fix share :: real
  assume share: "0 < share" "share < 1"
  with \<open>0 < ?L\<close> have height: "0 < share * ?L" "share * ?L < ?L" by simp_all
  from upper_account_opens [OF this] obtain slack
    where "0 < slack" and "upper_accounting M ?it (exceeds M f (?L - slack)) False ?start l (share * ?L)" by blast
  then interpret upper_accounting M ?it "exceeds M f (?L - slack)" False ?start l "share * ?L" by simp
  have "covers (frame (FromAbove l) ?start) ?end (at_level ?L)"
  proof (rule coversI, goal_cases)
    case (1 z)
    with level_stays [OF this(1)] comparesD(2) [OF compares, of l z] height show ?case by (auto simp: or_reached_def)
  qed
  from coversD [OF chance_covered [OF account_opens(3,2) this] same_except_refl paid] \<open>0 < ?L\<close> \<open>0 < slack\<close> share
  have "probability_of M a (exceeds M f) ?L ?start \<le> value M p s / share"
    unfolding probability_of_def by (intro lowest_le [OF imageI [of slack]]) (simp_all add: zero_le_mult_iff)
  with share show "share * probability_of M a (exceeds M f) ?L s \<le> value M p s"
    by (simp add: probability_unspent field_simps)
qed

theorem bounded_from_below:
  assumes "holds M (starting (account (FromBelow l)) a p) s" and "has_escape (all_advice g) \<Longrightarrow> flows_exist"
  shows "value M p s \<le> probability_of M a (exceeds M f) (value M l s) s"
proof -
  let ?L = "value M l s" and ?it = "account (FromBelow l)"
  let ?start = "s(b := value M p s)" and ?end = "settled_by ?it (compare GreaterEqual l)"
  let ?chance = "\<lambda>slack. chance M (exceeds M f (?L - slack)) (?L \<le> 0) a (at_level ?L) ?start"
  from assms(1) have paid: "holds M (pays ?it a ?end) ?start" by (auto simp: starting_def dest: naming_holds)
  have low: "value M p s \<le> ?chance slack" if "0 < slack" for slack
  proof -
    interpret lower_accounting M ?it "exceeds M f (?L - slack)" "?L \<le> 0" ?start l
      by (intro lower_accounting.intro account_opens lower_accounting_axioms.intro)
        (unfold account.sel; (drule level_stays)?;
          use assms(2) that in \<open>auto simp: level_reached_def split: quantity.splits\<close>)+
    have "claims_at_most 0 (frame (FromBelow l) ?start) ?end (at_level ?L)"
    proof (rule claims_at_mostI, goal_cases)
      case (1 z)
      with level_stays [OF this(1)] comparesD(3) [OF compares, of l z] show ?case by (auto simp: settled_by_def)
    qed
    from claims_at_mostD [OF claim_holds [OF account_opens(3,2) this order_refl] same_except_refl paid]
    show ?thesis by simp
  qed
  have "?chance 1 \<in> {0..1}" by (rule chance_range) simp
  with low [of 1] have "value M p s \<le> probability_of M a (exceeds M f) ?L ?start"
    unfolding probability_of_def by (intro le_lowest) (auto intro: low)
  then show ?thesis by (simp add: probability_unspent)
qed

end

end

end
