section \<open>Differential equations: domains, ghosts and Darboux inequalities\<close>

theory Ode
  imports "../Analysis/Comparison" Flow
begin

definition ode_start :: "signed \<Rightarrow> inference option" where
  "ode_start f = (case snd f of
    Box (Ode system domain) post \<Rightarrow>
      infer [f] [With All [(Left, if fst f = Left then Imply domain post else domain)]]
  | _ \<Rightarrow> None)"

lemma stops_at_once:
  assumes "holds M domain s"
  shows "run M (Ode system domain) s s"
proof -
  define flow where "flow u x = s x + u * value M (lie system (Var x)) s" for u x
  have start: "flow 0 = s" by (simp add: flow_def fun_eq_iff)
  have "solves M system flow 0"
    by (rule solvesI) (auto simp: start flow_def lie_def intro!: derivative_eq_intros)
  with assms start show ?thesis unfolding run.simps by (intro exI [of _ flow] exI [of _ 0]) simp
qed

lemma starts_inside: "run M (Ode system domain) s s' \<Longrightarrow> holds M domain s"
  by auto

lemma ode_start_sound: "sound (ode_start f)"
  by (cases f) (auto simp: ode_start_def simp del: run.simps intro!: soundI
      split: formula.split program.split; meson starts_inside stops_at_once)

definition ode_weaken :: "formula \<Rightarrow> inference option" where
  "ode_weaken goal =
    on_flow goal (\<lambda>system domain post. Some [throughout system domain [(Right, post)]])"

lemma ode_weaken_sound: "sound (ode_weaken goal)"
  unfolding ode_weaken_def
proof (induction rule: on_flow_sound)
  case (along M system domain post flow duration)
  with throughout_shows [OF along(5), of "[(Right, post)]" duration] show ?case by auto
qed

definition ode_cut :: "formula \<Rightarrow> formula \<Rightarrow> inference option" where
  "ode_cut goal r = on_flow goal (\<lambda>system domain post. Some
    [With All [(Right, Box (Ode system domain) r)],
     With All [(Right, Box (Ode system (And domain r)) post)]])"

lemma follows_refined:
  assumes "holds M (Box (Ode system domain) r) (flow 0)" and "follows M system domain flow duration"
  shows "follows M system r flow duration"
  using box_along [OF assms] assms(2) by (simp add: follows_def)

lemma ode_cut_sound: "sound (ode_cut goal r)"
  unfolding ode_cut_def
proof (induction rule: on_flow_sound)
  case (along M system domain post flow duration)
  then have cut: "holds M (Box (Ode system domain) r) (flow 0)"
    and used: "holds M (Box (Ode system (And domain r)) post) (flow 0)"
    by (auto simp del: holds.simps)
  from follows_refined [OF cut along(5)] along(5) have "follows M system (And domain r) flow duration"
    by (simp add: follows_def)
  from box_along [OF used this] along(4) show ?case by simp
qed

definition ode_refine :: "formula \<Rightarrow> formula \<Rightarrow> inference option" where
  "ode_refine goal r = (
    let from = \<lambda>first second.
      infer [(Right, goal)] [With All [(Right, first)], With All [(Right, second)]]
    in case goal of
      Box (Ode system domain) post \<Rightarrow> from (Box (Ode system domain) r) (Box (Ode system r) post)
    | Diamond (Ode system domain) post \<Rightarrow>
        from (Box (Ode system r) domain) (Diamond (Ode system r) post)
    | _ \<Rightarrow> None)"

lemma run_refined:
  "holds M (Box (Ode system domain) r) s \<Longrightarrow> run M (Ode system domain) s final \<Longrightarrow>
    run M (Ode system r) s final"
  unfolding run_ode using follows_refined by blast

lemma ode_refine_sound: "sound (ode_refine goal r)"
  by (auto simp: ode_refine_def simp del: run.simps intro!: soundI split: formula.split program.split;
      meson run_refined [unfolded holds_box_ode])

definition ode_ghost :: "formula \<Rightarrow> name \<Rightarrow> term \<Rightarrow> term \<Rightarrow> inference option" where
  "ode_ghost goal y a b = on_flow goal (\<lambda>system domain post.
    if list_all (has_lie system) [a, b] \<and> \<not> (mentions y goal \<or> term_mentions y a \<or> term_mentions y b)
    then Some
      [all_throughout system domain (all_guards system [a, b]),
       With All [(Right, Box (Ode (system @ [(y, Add (Mul a (Var y)) b)]) domain) post)]]
    else None)"

lemma solves_haunted:
  assumes unused: "\<not> equations_any_free (named y) system" and solved: "solves M system flow t"
    and "has_rate ghost t (value M e ((flow t)(y := ghost t)))"
  shows "solves M (system @ [(y, e)]) (\<lambda>u. (flow u)(y := ghost u)) t"
proof (rule solvesI)
  fix x e'
  assume "map_of (system @ [(y, e)]) x = Some e'"
  then consider "x = y" "e' = e" | "map_of system x = Some e'"
    by (auto simp: fun_upd_apply split: if_splits)
  then show "has_rate (\<lambda>u. ((flow u)(y := ghost u)) x) t (value M e' ((flow t)(y := ghost t)))"
  proof cases
    case 2
    with lookup_unmentioned [OF unused this] solves_moving [OF solved this] show ?thesis
      by (simp add: value_update named_def [of y x])
  qed (simp add: assms(3))
next
  fix x u
  assume "map_of (system @ [(y, e)]) x = None"
  with solves_resting [OF solved, of x u]
  show "((flow u)(y := ghost u)) x = ((flow 0)(y := ghost 0)) x"
    by (auto simp: fun_upd_apply split: if_splits)
qed

lemma ode_ghost_sound: "sound (ode_ghost goal y a b)"
  unfolding ode_ghost_def
proof (induction rule: on_flow_sound)
  case (along M system domain post flow duration)
  let ?system = "system @ [(y, Add (Mul a (Var y)) b)]"
  from along(1-3) have smooth: "list_all (has_lie system) [a, b]"
    and unused: "\<not> equations_any_free (named y) system" "\<not> mentions y domain" "\<not> mentions y post"
      "\<not> term_mentions y a" "\<not> term_mentions y b"
    and guarded: "excluded M (flow 0) (all_throughout system domain (all_guards system [a, b]))"
    and box: "holds M (Box (Ode ?system domain) post) (flow 0)"
    by (auto simp del: holds.simps split: if_splits)
  note continuous = guarded_rates [OF along(5) guarded order_refl smooth, THEN DERIV_isCont]
  obtain ghost where start: "ghost 0 = flow 0 y" and rate: "\<And>t. t \<in> {0..duration} \<Longrightarrow>
      has_rate ghost t (value M a (flow t) * ghost t + value M b (flow t))"
    by (rule linear_solution_exists [OF along(4) continuous [of a] continuous [of b]]) auto
  have "follows M ?system domain (\<lambda>u. (flow u)(y := ghost u)) duration"
    using along(5) unused rate by (simp add: follows_def solves_haunted holds_update value_update)
  from box_along [OF _ this, of post duration] box start along(4) unused(3) show ?case
    by (simp add: holds_update del: holds.simps)
qed

text \<open>An inequality's larger side minus its smaller, and what the step may assume of that.\<close>

definition darboux_gap :: "formula \<Rightarrow> (term \<times> relation) option" where
  "darboux_gap post = (case post of
    Compare GreaterEqual a b \<Rightarrow> Some (Sub a b, Less)
  | Compare LessEqual b a \<Rightarrow> Some (Sub a b, Less)
  | Compare Greater a b \<Rightarrow> Some (Sub a b, Greater)
  | Compare Less b a \<Rightarrow> Some (Sub a b, Greater)
  | _ \<Rightarrow> None)"

definition darboux :: "formula \<Rightarrow> term \<Rightarrow> inference option" where
  "darboux goal g = on_flow goal (\<lambda>system domain post. Option.bind (darboux_gap post) (\<lambda>(p, sign).
    if list_all (has_lie system) [p, g]
    then Some
      [initially domain post,
       all_throughout system domain (all_guards system [p, g]),
       throughout system domain
         [(Left, compare_zero sign p), (Right, Compare GreaterEqual (lie system p) (Mul g p))]]
    else None))"

lemma darboux_gap_meaning:
  assumes "darboux_gap post = Some (p, sign)"
  obtains (weak) "sign = Less" and "\<And>s. holds M post s \<longleftrightarrow> 0 \<le> value M p s"
    | (strict) "sign = Greater" and "\<And>s. holds M post s \<longleftrightarrow> 0 < value M p s"
  using assms by (auto simp: darboux_gap_def split: formula.splits relation.splits)

lemma darboux_sound: "sound (darboux goal g)"
  unfolding darboux_def
proof (induction rule: on_flow_sound)
  case (along M system domain post flow duration)
  from along(2,3) obtain p sign where gap: "darboux_gap post = Some (p, sign)"
    and smooth: "list_all (has_lie system) [p, g]"
    and first: "excluded M (flow 0) (initially domain post)"
    and guarded: "excluded M (flow 0) (all_throughout system domain (all_guards system [p, g]))"
    and step: "excluded M (flow 0) (throughout system domain
      [(Left, compare_zero sign p), (Right, Compare GreaterEqual (lie system p) (Mul g p))])"
    by (auto simp: bind_eq_Some_conv split: if_splits)
  note rates = guarded_rates [OF along(5) guarded order_refl smooth]
  note smoothness = rates [of p] rates [of g, THEN DERIV_isCont]
  note known = initially_shows [OF along(5) first along(4)] throughout_shows [OF along(5) step] along(4)
  from gap show ?case
  proof (cases rule: darboux_gap_meaning [where M = M])
    case weak
    show ?thesis unfolding weak(2)
      by (rule stays_nonnegative [OF smoothness]) (use known weak in auto)
  next
    case strict
    show ?thesis unfolding strict(2)
      by (rule stays_positive [OF smoothness]) (use known strict in auto)
  qed
qed

end
