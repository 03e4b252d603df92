section \<open>The reduction of a PdTL statement to its dL obligation, as dlcheck makes it\<close>

theory Pdtl
  imports Null PdtlClosure Smooth
begin

declare fun_upd_apply [simp del] wins_flow [simp del] wins_least [simp del]

text \<open>Each piece of advice starts with what it is about. Nothing is assumed of it.\<close>

datatype (plugins only: code) pdtl_advice = Approach formula name equations | Crossings program "term list"

definition closure_of :: "pdtl_advice list \<Rightarrow> formula \<Rightarrow> formula" where
  "closure_of advised p = any_of (concat (map (\<lambda>told. case told of
      Approach q h directions \<Rightarrow> if q = p then [by_approach p h directions] else []
    | _ \<Rightarrow> []) advised) @ [p])"

lemma closure_of_sound: "holds M (closure_of advised p) s \<Longrightarrow> in_closure (holds M p) s"
proof -
  have "holds M p s \<Longrightarrow> in_closure (holds M p) s" unfolding in_closure_def by force
  then show "holds M (closure_of advised p) s \<Longrightarrow> ?thesis"
    by (auto simp: closure_of_def split: pdtl_advice.splits if_splits intro: by_approach_sound)
qed

text \<open>The moments at which a term has a simple zero are isolated.\<close>

definition crossing :: "equations \<Rightarrow> term \<Rightarrow> formula" where
  "crossing system q =
    only_if (is_smooth system q) (And (compare_zero Equal q) (compare_zero Unequal (lie system q)))"

definition crossed :: "pdtl_advice list \<Rightarrow> program \<Rightarrow> term list list" where
  "crossed advised a =
    concat (map (\<lambda>told. case told of Crossings b zeros \<Rightarrow> if b = a then [zeros] else [] | _ \<Rightarrow> []) advised)"

definition but_crossings :: "pdtl_advice list \<Rightarrow> formula \<Rightarrow> equations \<Rightarrow> formula \<Rightarrow> formula" where
  "but_crossings advised p system domain = any_of
    (map (\<lambda>zeros. fold Or (map (crossing system) zeros) Falsity) (crossed advised (Ode system domain)) @ [p])"

lemma but_crossings_sound:
  assumes "holds M (Box (Ode system domain) (but_crossings advised p system domain)) s"
  shows "hardly_fails M (holds M p) system domain s"
  unfolding hardly_fails_def follows_def [symmetric]
proof (intro allI impI listable_no_time)
  fix flow duration
  assume "flow 0 = s" and along: "follows M system domain flow duration"
  let ?crossings = "\<lambda>q. {t \<in> {0..duration}. holds M (crossing system q) (flow t)}"
  have some: "holds M (fold Or ways r) z \<longleftrightarrow> holds M r z \<or> (\<exists>q \<in> set ways. holds M q z)" for ways r z
    by (induction ways arbitrary: r) auto
  have "listable (?crossings q)" for q
  proof (cases "is_smooth system q")
    case True
    with simple_zeros_listable [OF smooth_rate [OF True followsD(1) [OF along]], of duration] show ?thesis
      by (simp add: crossing_def)
  qed (simp add: crossing_def listable_def)
  then have "listable (\<Union>q \<in> set (concat (crossed advised (Ode system domain))). ?crossings q)"
    by (intro listable_unions ballI)
  then show "listable {t \<in> {0..duration}. \<not> holds M p (flow t)}"
    by (rule listable_subset)
      (use box_along [OF assms [folded \<open>flow 0 = s\<close>] along] in \<open>fastforce simp: but_crossings_def some\<close>)
qed

primrec almost_box :: "pdtl_advice list \<Rightarrow> formula \<Rightarrow> formula \<Rightarrow> program \<Rightarrow> formula" where
  "almost_box advised p near (Assign x e) = And near (Box (Assign x e) near)"
| "almost_box advised p near (AssignAny x) = And near (Box (AssignAny x) near)"
| "almost_box advised p near (Test q) = near"
| "almost_box advised p near (Ode system domain) =
    And near (Box (Ode system domain) (but_crossings advised p system domain))"
| "almost_box advised p near (Sequence a b) =
    And (almost_box advised p near a) (Box a (almost_box advised p near b))"
| "almost_box advised p near (Choice a b) = And (almost_box advised p near a) (almost_box advised p near b)"
| "almost_box advised p near (Loop a) = Box (Loop a) (almost_box advised p near a)"
| "almost_box advised p near (DualGame a) = Falsity"

lemma almost_box_sound:
  "\<not> is_game a \<Longrightarrow> holds M (almost_box advised p (closure_of advised p) a) s \<Longrightarrow> almost_always M (holds M p) a s"
proof (induction a arbitrary: s rule: program_induction)
  case (Ode system domain)
  then show ?case unfolding almost_box.simps holds.simps(6) almost_always.simps
    by (blast intro: closure_of_sound but_crossings_sound)
qed (auto simp: wins_run intro: closure_of_sound)

text \<open>A formula that implies the statement if \<open>stronger\<close>, and otherwise follows from it.\<close>

primrec pdtl_reduce :: "pdtl_advice list \<Rightarrow> pdtl \<Rightarrow> bool \<Rightarrow> formula" where
  "pdtl_reduce advised (PdPlain p) stronger = p"
| "pdtl_reduce advised (PdNot p) stronger = Not (pdtl_reduce advised p (\<not> stronger))"
| "pdtl_reduce advised (PdAnd p q) stronger = And (pdtl_reduce advised p stronger) (pdtl_reduce advised q stronger)"
| "pdtl_reduce advised (PdOr p q) stronger = Or (pdtl_reduce advised p stronger) (pdtl_reduce advised q stronger)"
| "pdtl_reduce advised (PdImply p q) stronger =
    Imply (pdtl_reduce advised p (\<not> stronger)) (pdtl_reduce advised q stronger)"
| "pdtl_reduce advised (PdEquiv p q) stronger = And
    (Imply (pdtl_reduce advised p (\<not> stronger)) (pdtl_reduce advised q stronger))
    (Imply (pdtl_reduce advised q (\<not> stronger)) (pdtl_reduce advised p stronger))"
| "pdtl_reduce advised (PdForAll x p) stronger = ForAll x (pdtl_reduce advised p stronger)"
| "pdtl_reduce advised (PdThereExists x p) stronger = ThereExists x (pdtl_reduce advised p stronger)"
| "pdtl_reduce advised (PdBox a p) stronger = Box a (pdtl_reduce advised p stronger)"
| "pdtl_reduce advised (PdDiamond a p) stronger = Diamond a (pdtl_reduce advised p stronger)"
| "pdtl_reduce advised (AlmostAlways a p) stronger =
    (if stronger then only_if (\<not> is_game a) (almost_box advised p (closure_of advised p) a) else Truth)"

theorem pdtl_reduce_sound:
  "\<forall>s. (holds M (pdtl_reduce advised p True) s \<longrightarrow> pdtl_holds M p s) \<and>
    (pdtl_holds M p s \<longrightarrow> holds M (pdtl_reduce advised p False) s)"
proof (induction p)
  case (PdBox a p)
  then show ?case unfolding pdtl_reduce.simps holds.simps pdtl_holds.simps by (blast intro: wins_mono)
next
  case (PdDiamond a p)
  then show ?case by (auto elim!: wins_mono)
next
  case (AlmostAlways a p)
  show ?case by (auto intro: almost_box_sound)
qed (simp; blast)+

end
