section \<open>The reduction of SdL is sound\<close>

theory SdlSoundness
  imports SdlAbbreviations SdlBounds
begin

lemma by_budget_toward:
  assumes "\<And>b. avoids (named b) (sdl_names key) \<Longrightarrow>
    holds M (condition b (\<lambda>aim. starting (Account g f compare (changed_in a) b aim) a)) s \<Longrightarrow> P \<longleftrightarrow> stronger"
  shows "toward stronger (holds M (by_budget g stronger key a f compare condition) s) P"
proof -
  have "outside names b \<longleftrightarrow> avoids (named b) names" for names b by (auto simp: outside_iff avoids_iff named_def)
  with assms show ?thesis unfolding by_budget_def
    by (intro guarded_toward, cases stronger) (auto simp: by_any_advice_holds)
qed

lemma beside_symbol_toward:
  assumes "toward stronger (holds M reduced s) P"
    and "\<And>symbol. (key, symbol) \<in> set (claim_symbols g) \<Longrightarrow> holds M (said symbol (claim_arguments key)) s \<longleftrightarrow> P"
  shows "toward stronger (holds M (beside_symbol g stronger key said reduced) s) P"
  using assms by (cases stronger) (auto simp: beside_symbol_def dest!: map_of_SomeD split: option.split)

lemma witnessed_toward:
  assumes "\<And>s. toward stronger (holds M p s) (P s)"
  shows "toward stronger (holds M (witnessed g (\<not> stronger) x ForAll p) s) (\<forall>v. P (s(x := v)))"
    and "toward stronger (holds M (witnessed g stronger x ThereExists p) s) (\<exists>v. P (s(x := v)))"
  using assms by (cases stronger; simp add: witnessed_def split: list.split; blast)+

lemma wins_toward:
  assumes "\<And>s. toward stronger (P s) (Q s)"
  shows "toward stronger (wins M a P s) (wins M a Q s)"
  using assms by (cases stronger) (auto elim: wins_mono)

context
  fixes M g
  assumes symbols: "stand_for_keys M (claim_symbols g)" and solutions: "has_escape (all_advice g) \<Longrightarrow> flows_exist"
begin

lemma or_itself_toward:
  "toward stronger (holds M reduced s) (sdl_holds M key s) \<Longrightarrow>
    toward stronger (holds M (or_itself g stronger key reduced) s) (sdl_holds M key s)"
  by (erule beside_symbol_toward) (use symbols in \<open>auto simp: stand_for_keys_def simp del: holds.simps\<close>)

lemma supremum_toward:
  assumes compares: "compares M f compare"
  shows "toward stronger (holds M (reduce_supremum g stronger a f compare c) s) (sdl_holds M (Supremum a f c) s)"
  unfolding reduce_supremum_def Let_def
proof (rule or_itself_toward, rule by_budget_toward, goal_cases)
  case (1 b)
  then have unseen: "avoids (named b) (stochastic_names a)" "avoids (named b) (quantity_names f)" by simp_all
  show ?case
  proof (cases stronger)
    case True
    with 1(2) surely_bounded [OF compares unseen] show ?thesis by simp
  next
    case False
    with 1(2) obtain y l q where new: "outside (b # sdl_names (Supremum a f c)) y"
      and exceeded: "holds M (naming y l (And (And (Compare Greater (Var y) c) (compare_zero Greater q))
        (starting (Account g f compare (changed_in a) b (FromBelow (Var y))) a q))) s"
      by (auto simp: by_any_advice_holds)
    let ?named = "s(y := value M l s)"
    from new changed_names [of a] have "\<not> term_mentions b (Var y)" "\<not> term_any_free (among (changed_in a)) (Var y)"
      and fresh: "avoids (named y) (sdl_names (Supremum a f c))"
      by (auto simp: outside_iff among_iff avoids_iff named_def)
    from bounded_from_below [OF compares unseen this(1,2) _ solutions,
      where g = g and p = q and s = ?named] naming_holds [OF exceeded]
    have "\<not> sdl_holds M (Supremum a f c) ?named" by (auto simp: may_pass_def intro!: exI [of _ "value M l s"])
    with False sdl_carried [OF agree_outside_refl fresh same_except_update] show ?thesis by blast
  qed
qed

lemma quantity_compared: "compares M f (compare_quantity g f)"
proof (induction f)
  case (Amount e)
  show ?case by (auto simp: compares_def)
next
  case (Indicator p)
  show ?case unfolding compares_def
    by (intro allI impI conjI exI [of _ "of_bool (holds M p z)" for z]) auto
next
  case (Weighted f k a h)
  show ?case unfolding compares_def
  proof (intro allI, rule impI, goal_cases)
    case (1 r c z)
    let ?passed = "\<lambda>u. may_pass M a (exceeds M h) u z" and ?k = "value M k z"
    from 1 supremum_toward [OF Weighted.IH(2), of True a _ z] supremum_toward [OF Weighted.IH(2), of False a _ z]
    obtain part where "0 < ?k" and rest: "holds M (compare_quantity g f r (Sub c (Mul k part))) z"
      and inner: "?passed (value M part z) \<longleftrightarrow> r = GreaterEqual"
      by (cases "r = GreaterEqual") (auto split: list.splits)
    note outer = Weighted.IH(1) [unfolded compares_def, rule_format, OF rest]
    show ?case
    proof (intro conjI impI allI)
      assume r: "r = Less \<or> r = LessEqual"
      with outer obtain v where v: "related r v (value M c z - ?k * value M part z)"
        and above: "\<forall>u. exceeds M f u z \<longrightarrow> u < v"
        by auto
      from r inner have "u \<le> value M part z" if "?passed u" for u
        using that by (force simp: may_pass_def)
      with \<open>0 < ?k\<close> have scaled: "?passed u \<Longrightarrow> ?k * u \<le> ?k * value M part z" for u by simp
      have "u < v + ?k * value M part z" if "exceeds M (Weighted f k a h) u z" for u
      proof -
        from that \<open>0 < ?k\<close> obtain w where "?passed w" and "exceeds M f (u - ?k * w) z" by auto
        from scaled [OF this(1)] above [rule_format, OF this(2)] show ?thesis by linarith
      qed
      moreover from r v have "related r (v + ?k * value M part z) (value M c z)" by auto
      ultimately show "\<exists>v. related r v (value M c z) \<and> (\<forall>u. exceeds M (Weighted f k a h) u z \<longrightarrow> u < v)" by blast
    next
      fix u
      assume "r = GreaterEqual" and "u < value M c z"
      with outer inner \<open>0 < ?k\<close> show "exceeds M (Weighted f k a h) u z" by (auto intro!: exI [of _ "value M part z"])
    qed
  qed
qed

lemma probability_toward:
  "toward stronger (holds M (reduce_probability g stronger at_least a f l c) s)
    (sdl_holds M ((if at_least then ProbabilityAtLeast else Probability) a f l c) s)"
  unfolding reduce_probability_def Let_def
proof (rule or_itself_toward, rule beside_symbol_toward, rule by_budget_toward, goal_cases)
  case (1 b)
  then have unseen: "avoids (named b) (stochastic_names a)" "avoids (named b) (quantity_names f)"
    and level: "\<not> term_mentions b l" "\<not> term_any_free (among (changed_in a)) l"
    by (cases at_least; simp add: term_avoids)+
  from 1(2) show ?case
    by (cases stronger; cases at_least)
      (auto simp: by_any_advice_holds dest!: bounded_from_above [OF quantity_compared unseen level]
        bounded_from_below [OF quantity_compared unseen level _ solutions])
next
  case (2 symbol)
  from bspec [OF symbols [unfolded stand_for_keys_def] this] show ?case
    by (simp add: probability_in_def del: value.simps)
qed

theorem sdl_reduce_sound: "toward stronger (holds M (sdl_reduce g p stronger) s) (sdl_holds M p s)"
proof (induction p arbitrary: stronger s)
  case (Supremum a f c)
  show ?case unfolding sdl_reduce.simps by (rule supremum_toward [OF quantity_compared])
next
  case (Probability a f l c)
  show ?case using probability_toward [of stronger False] by simp
next
  case (ProbabilityAtLeast a f l c)
  show ?case using probability_toward [of stronger True] by simp
next
  case (SEquiv p q)
  then show ?case unfolding sdl_reduce.simps by (intro or_itself_toward) (simp add: both_ways_toward)
next
  case (SBox a p)
  from this [of stronger] show ?case unfolding sdl_reduce.simps
    by (intro or_itself_toward, unfold holds.simps sdl_holds.simps, intro toward_connectives wins_toward) simp
next
  case (SDiamond a p)
  then show ?case unfolding sdl_reduce.simps by (intro or_itself_toward) (simp add: wins_toward)
qed (unfold sdl_reduce.simps; (rule or_itself_toward)?; simp only: holds.simps sdl_holds.simps toward_simps;
    intro witnessed_toward toward_connectives; assumption)+

end

theorem sdl_obligation_sound:
  assumes solutions: "has_escape advised \<Longrightarrow> flows_exist"
  shows "toward is_proof (valid (sdl_obligation is_later advised p is_proof)) (sdl_valid p)"
proof (cases is_proof)
  case True
  let ?symbols = "symbols_for advised p"
  have "sdl_holds M p s" if "valid (sdl_obligation is_later advised p True)" for M s
  proof -
    from that have "are_symbols (map snd ?symbols)"
      and valid: "holds M' (sdl_reduce (SdlGuidance is_later advised ?symbols) p True) s" for M'
      by (simp_all add: valid_def sdl_obligation_def Let_def guarded_holds split: if_splits)
    from this(1) obtain M' where "stand_for_keys M' ?symbols" and "sdl_holds M' p s \<longleftrightarrow> sdl_holds M p s"
      by (rule abbreviations_chosen) blast
    with valid [of M'] sdl_reduce_sound [of M' "SdlGuidance is_later advised ?symbols" True p s] solutions
    show ?thesis by simp
  qed
  with True show ?thesis by (auto simp: sdl_valid_def)
next
  case False
  with sdl_reduce_sound [of _ "SdlGuidance is_later advised []" False p] solutions show ?thesis
    by (simp add: valid_def sdl_valid_def sdl_obligation_def guarded_holds stand_for_keys_def)
qed

end
