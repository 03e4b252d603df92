section \<open>A term with an unguarded derivative is continuous, so comparisons can be relaxed on a closure\<close>

theory Continuity
  imports ClosureSemantics Quantifiers
begin

definition is_smooth :: "equations \<Rightarrow> term \<Rightarrow> bool" where
  "is_smooth system p \<longleftrightarrow> has_lie system p \<and> guards system p = []"

lemma smooth_rate:
  "is_smooth system p \<Longrightarrow> solves M system flow t \<Longrightarrow>
    has_rate (\<lambda>u. value M p (flow u)) t (value M (lie system p) (flow t))"
  by (simp add: is_smooth_def lie_sound)

subsection \<open>The states near a state\<close>

definition nearby :: "(name \<Rightarrow> bool) \<Rightarrow> state \<Rightarrow> state filter" where
  "nearby moving s =
    (INF gap \<in> {0<..}. Filter.principal {z. same_except moving s z \<and> (\<forall>x. \<bar>z x - s x\<bar> < gap)})"

lemma eventually_nearby:
  "eventually P (nearby moving s) \<longleftrightarrow>
    (\<exists>gap > 0. \<forall>z. same_except moving s z \<longrightarrow> (\<forall>x. \<bar>z x - s x\<bar> < gap) \<longrightarrow> P z)"
  unfolding nearby_def
proof (subst eventually_INF_base, goal_cases)
  case (2 a b)
  then show ?case by (intro bexI [of _ "min a b"]) auto
qed (auto simp: eventually_principal)

lemma closure_frequently: "in_closure moving P s \<longleftrightarrow> frequently P (nearby moving s)"
  unfolding frequently_def eventually_nearby in_closure_def same_except_def by blast

lemma closure_here: "P s \<Longrightarrow> in_closure moving P s"
  unfolding in_closure_def by force

lemma closure_mono: "in_closure moving P s \<Longrightarrow> (\<And>z. P z \<Longrightarrow> Q z) \<Longrightarrow> in_closure moving Q s"
  unfolding closure_frequently by (rule frequently_elim1)

lemma closure_wider: "in_closure few P s \<Longrightarrow> (\<And>x. few x \<Longrightarrow> many x) \<Longrightarrow> in_closure many P s"
  unfolding in_closure_def by meson

lemma variable_continuous: "((\<lambda>z. z x) \<longlongrightarrow> s x) (nearby moving s)"
  unfolding tendsto_iff eventually_nearby dist_real_def by blast

lemma unmoved_nearby: "eventually (same_except moving s) (nearby moving s)"
  unfolding eventually_nearby using zero_less_one by blast

theorem smooth_continuous: "is_smooth system e \<Longrightarrow> (value M e \<longlongrightarrow> value M e s) (nearby (defines system) s)"
proof -
  let ?continuous = "\<lambda>f. (f \<longlongrightarrow> (f s :: real)) (nearby (defines system) s)"
  have resting: "?continuous (\<lambda>z. f (value M e z))" if "\<not> evolves system e" for f e
    by (intro tendsto_eventually eventually_mono [OF unmoved_nearby]) (simp add: value_same [OF _ that])
  note fixed = resting [where f = "\<lambda>v. v"]
  show "is_smooth system e \<Longrightarrow> ?continuous (\<lambda>z. value M e z)"
    unfolding is_smooth_def
  proof (induction e)
    case (Div a b)
    then show ?case unfolding value.simps by (intro tendsto_mult resting [of b]) (auto split: if_splits)
  next
    case (Root a n)
    then show ?case by (intro fixed) (auto split: if_splits)
  next
    case (Apply f arguments)
    show ?case
    proof (cases "evolves system (Apply f arguments)")
      case True
      with Apply.prems obtain a df where a: "arguments = [a]" "slope f a = Some (df, [])"
        by (cases "(f, arguments)" rule: chained.cases) auto
      with Apply True have "?continuous (value M a)" by simp
      from isCont_tendsto_compose [OF DERIV_isCont [OF slope_sound [OF a(2)]] this] show ?thesis
        by (simp add: a(1))
    qed (rule fixed)
  qed (((rule fixed, simp); fail) | simp add: value.simps [abs_def] variable_continuous
      tendsto_minus tendsto_add tendsto_diff tendsto_mult tendsto_power)+
qed

subsection \<open>A formula that holds on the closure of another, or of its negation\<close>

primrec relaxed_comparison :: "relation \<Rightarrow> term \<Rightarrow> term \<Rightarrow> formula" where
  "relaxed_comparison Equal a b = Compare Equal a b"
| "relaxed_comparison Unequal a b = Truth"
| "relaxed_comparison Less a b = Compare LessEqual a b"
| "relaxed_comparison LessEqual a b = Compare LessEqual a b"
| "relaxed_comparison Greater a b = Compare GreaterEqual a b"
| "relaxed_comparison GreaterEqual a b = Compare GreaterEqual a b"

lemma relaxed_comparison_sound:
  assumes "is_smooth system (Sub a b)" and "in_closure (defines system) (holds M (Compare r a b)) s"
  shows "holds M (relaxed_comparison r a b) s"
proof (rule ccontr)
  note gap = order_tendstoD [OF smooth_continuous [OF assms(1), of M s], of 0]
  assume "\<not> ?thesis"
  with gap have "\<forall>\<^sub>F z in nearby (defines system) s. \<not> holds M (Compare r a b) z"
    by (cases r; cases "value M a s < value M b s") (auto elim!: eventually_mono)
  with assms(2) show False unfolding closure_frequently frequently_def by blast
qed

primrec relax :: "bool \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> bool \<Rightarrow> formula" where
  "relax is_later system Truth wanted = truth wanted"
| "relax is_later system Falsity wanted = truth (\<not> wanted)"
| "relax is_later system (Compare r a b) wanted =
    guarded False (is_smooth system (Sub a b)) (relaxed_comparison (if wanted then r else negated r) a b)"
| "relax is_later system (Predicate f arguments) wanted = Truth"
| "relax is_later system (Not p) wanted = relax is_later system p (\<not> wanted)"
| "relax is_later system (And p q) wanted =
    (if wanted then And else Or) (relax is_later system p wanted) (relax is_later system q wanted)"
| "relax is_later system (Or p q) wanted =
    (if wanted then Or else And) (relax is_later system p wanted) (relax is_later system q wanted)"
| "relax is_later system (Imply p q) wanted = guarded False is_later
    ((if wanted then Or else And) (relax is_later system p (\<not> wanted)) (relax is_later system q wanted))"
| "relax is_later system (Equiv p q) wanted = Truth"
| "relax is_later system (ForAll x p) wanted = Truth"
| "relax is_later system (ThereExists x p) wanted = Truth"
| "relax is_later system (Box a p) wanted = Truth"
| "relax is_later system (Diamond a p) wanted = Truth"

lemma closure_connectives:
  "in_closure moving (\<lambda>z. P z \<or> Q z) s \<longleftrightarrow> in_closure moving P s \<or> in_closure moving Q s"
  "in_closure moving (\<lambda>z. P z \<longrightarrow> Q z) s \<longleftrightarrow> in_closure moving (\<lambda>z. \<not> P z) s \<or> in_closure moving Q s"
  by (simp_all only: closure_frequently imp_conv_disj frequently_disj_iff)

lemma closure_of_both: "in_closure moving (\<lambda>z. P z \<and> Q z) s \<Longrightarrow> in_closure moving P s \<and> in_closure moving Q s"
  by (auto elim: closure_mono)

theorem relax_sound:
  "in_closure (defines system) (\<lambda>z. holds M p z \<longleftrightarrow> wanted) s \<Longrightarrow> holds M (relax is_later system p wanted) s"
proof (induction p arbitrary: wanted rule: formula_induction)
  case (Compare r a b)
  then have "in_closure (defines system) (holds M (Compare (if wanted then r else negated r) a b)) s"
    by (rule closure_mono) auto
  from relaxed_comparison_sound [OF _ this] show ?case unfolding relax.simps guarded_holds by presburger
next
  case (Not p)
  from Not.IH [of "\<not> wanted"] Not.prems show ?case by (cases wanted) simp_all
next
  case (And p q)
  from And.IH [of wanted] And.prems show ?case
    by (cases wanted) (auto simp: closure_connectives dest: closure_of_both)
next
  case (Or p q)
  from Or.IH [of wanted] Or.prems show ?case
    by (cases wanted) (auto simp: closure_connectives dest: closure_of_both)
next
  case (Imply p q)
  from Imply.IH(1) [of "\<not> wanted"] Imply.IH(2) [of wanted] Imply.prems show ?case
    by (cases wanted) (auto simp: guarded_holds closure_connectives dest: closure_of_both)
qed (auto simp: closure_frequently dest: frequently_ex)

end
