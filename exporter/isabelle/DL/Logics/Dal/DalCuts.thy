section \<open>DAL: what holds after every run of a flow with inputs, by differential cuts\<close>

theory DalCuts
  imports "../ExtendedRuns"
begin

text \<open>Each cut is an inequality that the Darboux rule keeps for every input, given those before.\<close>

fun cut_steps :: "name list \<Rightarrow> equations \<Rightarrow> (formula \<times> term) list \<Rightarrow> formula \<Rightarrow> formula" where
  "cut_steps inputs system [] post = post"
| "cut_steps inputs system ((c, g) # rest) post = (case darboux_gap c of
    Some (p, sign) \<Rightarrow>
      given (list_all (\<lambda>e. has_lie system e \<and> \<not> term_any_free (among inputs) e) [p, g])
        (And
          (foldr And (guards system p @ guards system g)
            (Imply (compare_zero sign p) (Compare GreaterEqual (lie system p) (Mul g p))))
          (Imply c (cut_steps inputs system rest post)))
  | None \<Rightarrow> Falsity)"

fun by_cuts :: "name list \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> equations \<Rightarrow> (formula \<times> term) list \<Rightarrow> formula \<Rightarrow> formula" where
  "by_cuts inputs system domain [] cuts post = And
    (quantified ForAll inputs (Imply domain (foldr And (map fst cuts) Truth)))
    (quantified ForAll (map fst system)
      (quantified ForAll inputs (Imply domain (cut_steps inputs system cuts post))))"
| "by_cuts inputs system domain ((y, e) # old) cuts post =
    given (\<not> (mentions y (Box (Ode system domain) post) \<or> among inputs y))
      (naming y e (by_cuts inputs system domain old cuts post))"

text \<open>With its inputs frozen, the flow solves the system at this one moment.\<close>

lemma driven_rate:
  assumes driven: "drives M inputs system domain flow t chosen" and fixed: "\<not> list_ex (defines system) inputs"
    and "has_lie system e" and free: "\<not> term_any_free (among inputs) e"
    and "list_all (\<lambda>p. holds M p chosen) (guards system e)"
  shows "has_rate (\<lambda>u. value M e (flow u)) t (value M (lie system e) chosen)"
proof -
  define frozen where "frozen u x = (if among inputs x then chosen x else flow u x)" for u x
  have now: "frozen t = chosen" using drives_same [OF driven] by (auto simp: frozen_def same_except_def)
  have "solves M system frozen t"
  proof (rule solvesI)
    fix x d
    assume found: "map_of system x = Some d"
    with fixed have "\<not> among inputs x" by (auto simp: among_iff list_ex_iff defines_def)
    with drives_moving [OF driven found] show "has_rate (\<lambda>u. frozen u x) t (value M d (frozen t))"
      unfolding now by (simp add: frozen_def)
  next
    fix x u
    assume "map_of system x = None"
    from drives_resting [OF driven this, of u] show "frozen u x = frozen 0 x" by (simp add: frozen_def)
  qed
  moreover have "value M e (frozen u) = value M e (flow u)" for u
    by (rule value_same [OF _ free]) (simp add: same_except_def frozen_def)
  ultimately show ?thesis using lie_sound [of M system frozen t e] assms(3,5) by (simp only: now)
qed

lemma cuts_kept:
  assumes driven: "\<And>t. t \<in> {0..duration} \<Longrightarrow> drives M inputs system domain flow t (chosen t)"
    and fixed: "\<not> list_ex (defines system) inputs" and "0 \<le> duration"
  shows "list_all (\<lambda>c. holds M c (chosen 0)) (map fst cuts) \<Longrightarrow>
    \<forall>t \<in> {0..duration}. holds M (cut_steps inputs system cuts post) (chosen t) \<Longrightarrow> holds M post (chosen duration)"
proof (induction cuts)
  case Nil
  with \<open>0 \<le> duration\<close> show ?case by simp
next
  case (Cons first rest)
  obtain c g where first: "first = (c, g)" by (cases first)
  have zero: "0 \<in> {0..duration}" using \<open>0 \<le> duration\<close> by simp
  from bspec [OF Cons.prems(2) zero] obtain p sign where gap: "darboux_gap c = Some (p, sign)"
    and smooth: "has_lie system p" "has_lie system g"
    and free: "\<not> term_any_free (among inputs) p" "\<not> term_any_free (among inputs) g"
    by (auto simp: first split: option.split_asm)
  note steps = Cons.prems(2) [rule_format, unfolded first cut_steps.simps gap, simplified conjunction_holds
      option.case prod.case given_holds holds.simps list_all_append]
  note same = free [THEN value_same [OF drives_same [OF driven], rotated]]
  have rates: "has_rate (\<lambda>u. value M p (flow u)) t (value M (lie system p) (chosen t))"
    "has_rate (\<lambda>u. value M g (flow u)) t (value M (lie system g) (chosen t))" if "t \<in> {0..duration}" for t
    using steps [OF that] by (intro driven_rate [OF driven [OF that] fixed] smooth free; blast)+
  have start: "holds M c (chosen 0)" using Cons.prems(1) by (simp add: first)
  have "holds M c (chosen t)" if inside: "t \<in> {0..duration}" for t
    using gap
  proof (cases rule: darboux_gap_meaning [where M = M])
    case weak
    have "0 \<le> value M p (flow t)"
      by (rule stays_nonnegative [OF rates(1) DERIV_isCont [OF rates(2)], of duration])
        (use steps start weak inside zero in \<open>auto simp: same\<close>)
    then show ?thesis by (simp only: weak(2) same [OF inside])
  next
    case strict
    have "0 < value M p (flow t)"
      by (rule stays_positive [OF rates(1) DERIV_isCont [OF rates(2)], of duration])
        (use steps start strict inside zero in \<open>auto simp: same\<close>)
    then show ?thesis by (simp only: strict(2) same [OF inside])
  qed
  with steps Cons.prems(1) show ?case by (intro Cons.IH) auto
qed

theorem by_cuts_sound:
  assumes fixed: "\<not> list_ex (defines system) inputs" and free: "\<not> any_free (among inputs) post"
  shows "holds M (by_cuts inputs system domain old cuts post) s \<Longrightarrow>
    extended_run M (Flow inputs system domain) s s' \<Longrightarrow> holds M post s'"
proof (induction old arbitrary: s s')
  case Nil
  then obtain flow duration where ends: "0 \<le> duration" "flow 0 = s" "flow duration = s'"
    and along: "\<forall>t \<in> {0..duration}. \<exists>chosen. drives M inputs system domain flow t chosen"
    unfolding flow_run by blast
  from bchoice [OF along] obtain chosen
    where driven: "\<And>t. t \<in> {0..duration} \<Longrightarrow> drives M inputs system domain flow t (chosen t)" by blast
  note known = Nil.prems(1) [unfolded by_cuts.simps holds.simps ends(2) [symmetric]]
  have "list_all (\<lambda>c. holds M c (chosen 0)) (map fst cuts)"
    using for_all_holds [OF conjunct1 [OF known] drives_same [OF driven]] drives_domain [OF driven] ends(1)
    by (simp add: conjunction_holds)
  moreover have "holds M (cut_steps inputs system cuts post) (chosen t)" if "t \<in> {0..duration}" for t
    using for_all_holds [OF for_all_holds [OF conjunct2 [OF known], unfolded among_defines,
        OF drives_constant [OF driven [OF that]]] drives_same [OF driven [OF that]]]
      drives_domain [OF driven [OF that]]
    by simp
  ultimately have "holds M post (chosen duration)" using cuts_kept [OF driven fixed ends(1)] by blast
  with holds_same [OF drives_same [OF driven] free, of duration] ends show ?case by simp
next
  case (Cons first old)
  obtain y e where first: "first = (y, e)" by (cases first)
  with Cons.prems(1) have unused: "\<not> program_any_free (named y) (Ode system domain)" "\<not> mentions y post"
    and named: "holds M (naming y e (by_cuts inputs system domain old cuts post)) s"
    by simp_all
  from mimicsD [OF flow_mimics [OF unused(1)] same_except_sym [OF same_except_update] Cons.prems(2)]
    Cons.IH [OF naming_holds [OF named]] holds_same [OF _ unused(2)]
  show ?case by blast
qed

end
