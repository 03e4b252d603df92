section \<open>SdL: a symbol of the reduction's own may stand for a formula, or for a probability\<close>

text \<open>An obligation is valid whatever its symbols mean, and so also if they mean that.\<close>

theory SdlAbbreviations
  imports SdlCoincidence SdlReduction
begin

definition probability_in :: "interpretation \<Rightarrow> sdl \<Rightarrow> state \<Rightarrow> real" where
  "probability_in M key s =
    (case key of Probability a f l _ \<Rightarrow> probability_of M a (exceeds M f) (value M l s) s | _ \<Rightarrow> 0)"

definition stand_for_keys :: "interpretation \<Rightarrow> (sdl \<times> name) list \<Rightarrow> bool" where
  "stand_for_keys M symbols \<longleftrightarrow> (\<forall>(key, symbol) \<in> set symbols. \<forall>s.
    (holds M (Predicate symbol (claim_arguments key)) s \<longleftrightarrow> sdl_holds M key s) \<and>
    value M (Apply symbol (claim_arguments key)) s = probability_in M key s)"

lemma probability_in_carried:
  assumes "agree_outside own M M'" and "avoids own (sdl_names key)" and "same_except own s z"
  shows "probability_in M key s = probability_in M' key z"
  using assms(2)
  by (cases key) (simp_all add: probability_in_def value_carried [OF assms(1,3)] measure_carried [OF assms(1,3)])

text \<open>
  A function's last argument is always 0. Its other values are moved along, so that it stays differentiable
  wherever it was.
\<close>

lemma symbols_chosen:
  fixes M :: "interpretation"
  assumes own: "\<And>f. own f \<Longrightarrow> \<not> is_builtin f \<and> is_plain f"
  obtains M' where "agree_outside own M' M"
    and "\<And>f arguments. own f \<Longrightarrow> function_in M' f (arguments @ [0]) = F f arguments"
    and "\<And>p arguments. own p \<Longrightarrow> predicate_in M' p (arguments @ [0]) \<longleftrightarrow> P p arguments"
proof
  define shift where "shift f front = (if own f then F f front - function_of M f (front @ [0]) else 0)" for f front
  define M' where "M' = M\<lparr>function_of := \<lambda>f arguments. function_of M f arguments + shift f (butlast arguments),
    predicate_of := \<lambda>p. if own p then \<lambda>arguments. P p (butlast arguments) else predicate_of M p\<rparr>"
  have applied: "function_in M' f arguments = function_in M f arguments + shift f (butlast arguments)" for f arguments
  proof (cases "own f")
    case False
    then show ?thesis by (cases "(M, f, arguments)" rule: function_in.cases)
      (simp_all add: M'_def shift_def function_in.simps)
  qed (simp add: own function_in_undefined M'_def)
  have "\<not> own (primed f)" for f using own [of "primed f"] by (auto simp: is_plain_def)
  moreover have "has_rate (\<lambda>u. H u + c) u k \<longleftrightarrow> has_rate H u k" for H c u k by (simp add: DERIV_def)
  ultimately have "predicate_in M' p arguments \<longleftrightarrow> predicate_in M p arguments" if "\<not> own p" for p arguments
    using that by (simp add: predicate_in_def applied shift_def [of "primed f" for f]) (simp add: M'_def)
  moreover have "\<not> own f" if "avoids own (symbol_names f)" for f using that own [of f] by (auto simp: symbol_names_def)
  moreover have "inverse_in M' = inverse_in M" "root_in M' = root_in M"
    by (simp_all add: fun_eq_iff M'_def inverse_in_def root_in_def)
  ultimately show "agree_outside own M' M" by (simp add: agree_outside_def fun_eq_iff applied shift_def)
  show "own f \<Longrightarrow> function_in M' f (arguments @ [0]) = F f arguments" for f arguments
    by (simp add: own function_in_undefined M'_def shift_def)
  show "own p \<Longrightarrow> predicate_in M' p (arguments @ [0]) \<longleftrightarrow> P p arguments" for p arguments
    by (simp add: own predicate_in_undefined M'_def)
qed

theorem abbreviations_chosen:
  assumes "are_symbols (map snd (symbols_for advised p))"
  obtains M' where "stand_for_keys M' (symbols_for advised p)" and "\<And>s. sdl_holds M' p s \<longleftrightarrow> sdl_holds M p s"
proof -
  let ?symbols = "symbols_for advised p" and ?names = "\<lambda>key. in_order (sdl_names key)"
  let ?own = "among (map snd ?symbols)"
  define key_of where "key_of symbol = the (map_of (map prod.swap ?symbols) symbol)" for symbol
  define state_of where "state_of key arguments x = the (map_of (zip (?names key) arguments) x)"
    for key and arguments :: "real list" and x
  from assms have "?own f \<Longrightarrow> \<not> is_builtin f \<and> is_plain f" for f
    by (simp add: are_symbols_def among_iff list_all_iff del: set_map)
  then obtain M' where agree: "agree_outside ?own M' M"
    and applied: "\<And>f arguments. ?own f \<Longrightarrow>
      function_in M' f (arguments @ [0]) = probability_in M (key_of f) (state_of (key_of f) arguments)"
    and asserted: "\<And>f arguments. ?own f \<Longrightarrow>
      predicate_in M' f (arguments @ [0]) \<longleftrightarrow> sdl_holds M (key_of f) (state_of (key_of f) arguments)"
    by (rule symbols_chosen [where M = M
      and F = "\<lambda>f arguments. probability_in M (key_of f) (state_of (key_of f) arguments)"
          and P = "\<lambda>f arguments. sdl_holds M (key_of f) (state_of (key_of f) arguments)"]) blast+
  have unseen: "avoids ?own (sdl_names key)" if "key \<in> set (p # map fst (abbreviated_from 0 advised))" for key
    using that by (auto simp: avoids_iff among_iff symbols_for_def Let_def list_all_iff outside_iff)
  have "stand_for_keys M' ?symbols" unfolding stand_for_keys_def
  proof clarify
    fix key symbol s
    assume listed: "(key, symbol) \<in> set ?symbols"
    then have "?own symbol" by (force simp: among_iff)
    from listed have key: "avoids ?own (sdl_names key)" by (intro unseen) (force simp: symbols_for_def Let_def)
    from assms listed have "map_of (map prod.swap ?symbols) symbol = Some key"
      by (intro map_of_is_SomeI) (simp_all add: are_symbols_def comp_def)
    then have "key_of symbol = key" by (simp add: key_of_def)
    moreover have complete: "avoids (outside (sdl_names key)) (sdl_names key)" by (simp add: avoids_outside)
    have same: "same_except (outside (sdl_names key)) (state_of key (map s (?names key))) s"
      by (simp add: same_except_def outside_iff state_of_def map_of_zip_map)
    ultimately show "(holds M' (Predicate symbol (claim_arguments key)) s \<longleftrightarrow> sdl_holds M' key s) \<and>
        value M' (Apply symbol (claim_arguments key)) s = probability_in M' key s"
      by (simp add: claim_arguments_def arguments_for_def comp_def applied asserted \<open>?own symbol\<close>
          sdl_carried [OF agree key same_except_refl] probability_in_carried [OF agree key same_except_refl]
          sdl_carried [OF agree_outside_refl complete same]
            probability_in_carried [OF agree_outside_refl complete same])
  qed
  from this sdl_carried [OF agree unseen same_except_refl] show ?thesis by (rule that) simp
qed

end
