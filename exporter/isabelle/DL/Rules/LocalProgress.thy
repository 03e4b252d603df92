section \<open>Conditions on the present state that decide a formula for a short while\<close>

theory LocalProgress
  imports "../Analysis/Vanishing" LieDerivative
begin

text \<open>
  Terms \<open>p0, \<dots>, pk\<close>, each the Lie derivative of the one before. Cofactors, if given, show that no
  higher derivative says more: \<open>L pk = g0*p0 + \<dots> + gk*pk\<close>.
\<close>

type_synonym chain = "term list \<times> term list"

fun weighted_sum :: "term list \<Rightarrow> term list \<Rightarrow> term" where
  "weighted_sum (g # cofactors) (p # terms) = Add (Mul g p) (weighted_sum cofactors terms)"
| "weighted_sum _ _ = natural 0"

primrec links :: "equations \<Rightarrow> term list \<Rightarrow> term list \<Rightarrow> formula list" where
  "links system [] closing = []"
| "links system (p # rest) closing = (case rest @ closing of
    [] \<Rightarrow> []
  | next # _ \<Rightarrow> Compare Equal (lie system p) next # links system rest closing)"

fun chain_equations :: "equations \<Rightarrow> chain \<Rightarrow> formula list" where
  "chain_equations system (terms, cofactors) =
    links system terms (if cofactors = [] then [] else [weighted_sum cofactors terms])"

fun chain_terms :: "chain \<Rightarrow> term list" where
  "chain_terms (terms, cofactors) = terms @ cofactors"

text \<open>The first term that is not zero has the given sign; backward in time, odd ones flip.\<close>

primrec leaves_zero :: "bool \<Rightarrow> term list \<Rightarrow> bool \<Rightarrow> formula" where
  "leaves_zero backward [] upward = Falsity"
| "leaves_zero backward (p # rest) upward = Or (compare_zero (if upward then Greater else Less) p)
    (And (compare_zero Equal p) (leaves_zero backward rest (upward \<noteq> backward)))"

fun stays_zero :: "chain \<Rightarrow> formula" where
  "stays_zero (terms, cofactors) = foldr And (map (compare_zero Equal) terms) (truth (cofactors \<noteq> []))"

definition comparison_progress :: "bool \<Rightarrow> relation \<Rightarrow> chain \<Rightarrow> formula" where
  "comparison_progress backward r c = (
    let above = leaves_zero backward (fst c) True; below = leaves_zero backward (fst c) False
    in case r of
      Greater \<Rightarrow> above
    | Less \<Rightarrow> below
    | Equal \<Rightarrow> stays_zero c
    | GreaterEqual \<Rightarrow> Or above (stays_zero c)
    | LessEqual \<Rightarrow> Or below (stays_zero c)
    | Unequal \<Rightarrow> Or above below)"

primrec chain_for :: "chain list \<Rightarrow> term \<Rightarrow> chain option" where
  "chain_for [] gap = None"
| "chain_for (c # cs) gap = (if fst c \<noteq> [] \<and> hd (fst c) = gap then Some c else chain_for cs gap)"

text \<open>A condition under which a formula has the truth value \<open>wanted\<close> for a while.\<close>

primrec progress :: "chain list \<Rightarrow> bool \<Rightarrow> formula \<Rightarrow> bool \<Rightarrow> formula" where
  "progress cs backward Truth wanted = truth wanted"
| "progress cs backward Falsity wanted = truth (\<not> wanted)"
| "progress cs backward (Compare r a b) wanted = (case chain_for cs (Sub a b) of
    Some c \<Rightarrow> comparison_progress backward (if wanted then r else negated r) c
  | None \<Rightarrow> Falsity)"
| "progress cs backward (Not p) wanted = progress cs backward p (\<not> wanted)"
| "progress cs backward (And p q) wanted = (if wanted then And else Or)
    (progress cs backward p wanted) (progress cs backward q wanted)"
| "progress cs backward (Or p q) wanted = (if wanted then Or else And)
    (progress cs backward p wanted) (progress cs backward q wanted)"
| "progress cs backward (Imply p q) wanted = (if wanted then Or else And)
    (progress cs backward p (\<not> wanted)) (progress cs backward q wanted)"
| "progress cs backward (Predicate f arguments) wanted = Falsity"
| "progress cs backward (Equiv p q) wanted = Falsity"
| "progress cs backward (ForAll x p) wanted = Falsity"
| "progress cs backward (ThereExists x p) wanted = Falsity"
| "progress cs backward (Box a p) wanted = Falsity"
| "progress cs backward (Diamond a p) wanted = Falsity"

definition direction :: "bool \<Rightarrow> real" where
  "direction backward = (if backward then - 1 else 1)"

text \<open>\<open>path\<close> is a piece of a flow, forward or backward from the present state \<open>path 0\<close>.\<close>

locale piece_of_flow =
  fixes M :: "interpretation" and system :: equations and backward :: bool
    and path :: "real \<Rightarrow> state" and duration :: real
  assumes lasts: "0 < duration"
begin

abbreviation on_path :: "term \<Rightarrow> real \<Rightarrow> real" where
  "on_path e h \<equiv> value M e (path h)"

definition moves :: "term \<Rightarrow> bool" where
  "moves e \<longleftrightarrow>
    (\<forall>h \<in> {0..duration}. has_rate (on_path e) h (direction backward * on_path (lie system e) h))"

definition always :: "formula \<Rightarrow> bool" where
  "always p \<longleftrightarrow> (\<forall>h \<in> {0..duration}. holds M p (path h))"

definition chain_holds :: "chain \<Rightarrow> bool" where
  "chain_holds c \<longleftrightarrow> list_all moves (chain_terms c) \<and> list_all always (chain_equations system c)"

lemma moves_continuous: "moves e \<Longrightarrow> h \<in> {0..duration} \<Longrightarrow> isCont (on_path e) h"
  unfolding moves_def by (blast intro: DERIV_isCont)

lemma leaves_zero_sound:
  "list_all moves terms \<Longrightarrow> list_all always (links system terms closing) \<Longrightarrow>
    holds M (leaves_zero backward terms upward) (path 0) \<Longrightarrow>
    soon (\<lambda>h. 0 < direction (\<not> upward) * on_path (hd terms) h)"
proof (induction terms arbitrary: upward)
  case (Cons p rest)
  then have "moves p" by simp
  from Cons.prems(3) consider (now) "0 < direction (\<not> upward) * on_path p 0"
    | (later) "on_path p 0 = 0" "holds M (leaves_zero backward rest (upward \<noteq> backward)) (path 0)"
    by (cases upward) (auto simp: direction_def)
  then show ?case
  proof cases
    case now
    with moves_continuous [OF \<open>moves p\<close>, of 0] lasts show ?thesis by (simp add: soon_positive)
  next
    case later
    let ?slope = "\<lambda>h. direction (\<not> (upward \<noteq> backward)) * on_path (hd rest) h"
    from later(2) Cons.prems(2) have link: "always (Compare Equal (lie system p) (hd rest))"
      and linked: "list_all always (links system rest closing)"
      by (cases rest; simp)+
    have "has_rate (\<lambda>h. direction (\<not> upward) * on_path p h) h (?slope h)" if "h \<in> {0..duration}" for h
      by (rule DERIV_cong [OF DERIV_cmult [OF \<open>moves p\<close> [unfolded moves_def, rule_format, OF that]]])
        (use link that in \<open>auto simp: always_def direction_def\<close>)
    moreover have "soon (\<lambda>h. 0 < ?slope h)" using Cons.prems(1) by (intro Cons.IH linked later) simp
    ultimately show ?thesis unfolding list.sel by (rule soon_rises [OF lasts]) (simp_all add: later)
  qed
qed simp

lemma weighted_sum_dominated:
  "list_all moves cofactors \<Longrightarrow> set terms \<subseteq> set family \<Longrightarrow>
    dominated on_path duration family (on_path (weighted_sum cofactors terms))"
  by (induction cofactors terms rule: weighted_sum.induct)
    (auto simp: dominated_zero intro!: dominated_add [where f = on_path] moves_continuous)

lemma links_closed:
  "list_all always (links system terms [closing]) \<Longrightarrow> p \<in> set terms \<Longrightarrow>
    \<exists>next \<in> insert closing (set terms). always (Compare Equal (lie system p) next)"
proof (induction terms)
  case (Cons q rest)
  then show ?case by (cases "rest @ [closing]") (auto simp: append_eq_Cons_conv simp del: links.simps(1))
qed simp

lemma stays_zero_sound:
  assumes "chain_holds (terms, cofactors)" and "p \<in> set terms"
    and "holds M (stays_zero (terms, cofactors)) (path 0)"
  shows "soon (\<lambda>h. on_path p h = 0)"
proof -
  from assms(3) have starts: "cofactors \<noteq> [] \<and> (\<forall>q \<in> set terms. on_path q 0 = 0)"
    by (induction terms) simp_all
  with assms(1) have moving: "list_all moves terms" "list_all moves cofactors"
    and linked: "list_all always (links system terms [weighted_sum cofactors terms])"
    by (simp_all add: chain_holds_def)
  have small: "dominated on_path duration terms (\<lambda>h. direction backward * on_path (lie system q) h)"
    if "q \<in> set terms" for q
  proof -
    obtain e where "dominated on_path duration terms (on_path e)"
      and link: "always (Compare Equal (lie system q) e)"
      using links_closed [OF linked \<open>q \<in> set terms\<close>] weighted_sum_dominated [OF moving(2) order_refl]
        dominated_member [of _ terms on_path]
      by blast
    from this(1) show ?thesis
      by (rule dominated_same) (use link in \<open>simp add: always_def direction_def\<close>)
  qed
  have "on_path p h = 0" if "h \<in> {0..duration}" for h
    by (rule family_vanishes [where f = on_path, OF _ _ small assms(2) that])
      (use starts moving(1) in \<open>auto simp: list_all_iff moves_def\<close>)
  with soon_below [OF lasts] show ?thesis by (auto elim: eventually_mono)
qed

lemma comparison_progress_sound:
  assumes "chain_holds (Sub a b # rest, cofactors)" (is "chain_holds (?terms, _)")
    and "holds M (comparison_progress backward r (Sub a b # rest, cofactors)) (path 0)"
  shows "soon (\<lambda>h. related r (on_path a h) (on_path b h))"
proof -
  have zero: "holds M (stays_zero (?terms, cofactors)) (path 0) \<Longrightarrow>
      soon (\<lambda>h. on_path (Sub a b) h = 0)"
    by (rule stays_zero_sound [OF assms(1)]) simp_all
  have leaves: "holds M (leaves_zero backward ?terms upward) (path 0) \<Longrightarrow>
      soon (\<lambda>h. 0 < direction (\<not> upward) * on_path (hd ?terms) h)" for upward
    using assms(1) unfolding chain_holds_def chain_terms.simps chain_equations.simps list_all_append
    by (blast intro: leaves_zero_sound)
  from assms(2) show ?thesis
    by (cases r) (auto simp: comparison_progress_def direction_def
        simp del: stays_zero.simps leaves_zero.simps dest!: zero leaves elim!: eventually_mono)
qed

lemma chain_for_found:
  "chain_for cs gap = Some c \<Longrightarrow> c \<in> set cs \<and> (\<exists>rest cofactors. c = (gap # rest, cofactors))"
  by (induction cs) (auto simp: neq_Nil_conv split: if_splits)

lemma progress_sound:
  assumes "list_all chain_holds cs"
  shows "holds M (progress cs backward p wanted) (path 0) \<Longrightarrow>
    soon (\<lambda>h. holds M p (path h) \<longleftrightarrow> wanted)"
proof (induction p arbitrary: wanted rule: formula_induction)
  case (Compare r a b)
  with assms have "soon (\<lambda>h. related (if wanted then r else negated r) (on_path a h) (on_path b h))"
    by (auto simp: list_all_iff dest!: chain_for_found intro: comparison_progress_sound
        split: option.splits split del: if_split)
  then show ?case by (cases wanted) simp_all
next
  case (Not p)
  from Not.IH [of "\<not> wanted"] Not.prems show ?case by (auto elim: eventually_mono)
next
  case (And p q)
  from And.prems show ?case
    by (cases wanted) (auto simp: eventually_conj_iff dest!: And.IH elim: eventually_mono)
next
  case (Or p q)
  from Or.prems show ?case
    by (cases wanted) (auto simp: eventually_conj_iff dest!: Or.IH elim: eventually_mono)
next
  case (Imply p q)
  from Imply.prems show ?case
    by (cases wanted) (auto simp: eventually_conj_iff dest!: Imply.IH elim: eventually_mono)
qed simp_all

end

end
