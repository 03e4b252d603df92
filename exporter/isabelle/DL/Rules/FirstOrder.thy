section \<open>First-order logic\<close>

theory FirstOrder
  imports "../Sequent"
begin

definition identity :: "formula \<Rightarrow> inference option" where
  "identity p = infer [(Left, p), (Right, p)] []"

lemma identity_sound: "sound (identity p)"
  by (simp add: identity_def sound_def)

definition cut :: "formula \<Rightarrow> inference option" where
  "cut p = infer [] [With All [(Right, p)], With All [(Left, p)]]"

lemma cut_sound: "sound (cut p)"
  by (simp add: cut_def sound_def)

text \<open>What each premise adds, for the outermost connective.\<close>

definition connective_cases :: "signed \<Rightarrow> signed list list option" where
  "connective_cases f = (case f of
    (Left, Falsity) \<Rightarrow> Some []
  | (Right, Truth) \<Rightarrow> Some []
  | (side, Not p) \<Rightarrow> Some [[(opposite side, p)]]
  | (Left, And p q) \<Rightarrow> Some [[(Left, p), (Left, q)]]
  | (Right, And p q) \<Rightarrow> Some [[(Right, p)], [(Right, q)]]
  | (Left, Or p q) \<Rightarrow> Some [[(Left, p)], [(Left, q)]]
  | (Right, Or p q) \<Rightarrow> Some [[(Right, p), (Right, q)]]
  | (Left, Imply p q) \<Rightarrow> Some [[(Right, p)], [(Left, q)]]
  | (Right, Imply p q) \<Rightarrow> Some [[(Left, p), (Right, q)]]
  | (Left, Equiv p q) \<Rightarrow> Some [[(Left, p), (Left, q)], [(Right, p), (Right, q)]]
  | (Right, Equiv p q) \<Rightarrow> Some [[(Left, p), (Right, q)], [(Left, q), (Right, p)]]
  | _ \<Rightarrow> None)"

definition decompose :: "signed \<Rightarrow> inference option" where
  "decompose f = map_option (\<lambda>cases. Inference [f] None (map (With All) cases)) (connective_cases f)"

lemma decompose_sound: "sound (decompose f)"
proof -
  obtain side p where "f = (side, p)" by (cases f)
  then show ?thesis
    by (cases side; cases p) (auto simp: decompose_def connective_cases_def sound_def)
qed

definition skolem :: "signed \<Rightarrow> name \<Rightarrow> inference option" where
  "skolem f y = (case f of
    (Right, ForAll x p) \<Rightarrow> infer_fresh y [f] [With All [(Right, formula_swap x y p)]]
  | (Left, ThereExists x p) \<Rightarrow> infer_fresh y [f] [With All [(Left, formula_swap x y p)]]
  | _ \<Rightarrow> None)"

lemma holds_renamed:
  "\<not> any_free (\<lambda>z. named y z \<and> z \<noteq> x) p \<Longrightarrow>
    holds M p (swap_state x y (s(y := v))) \<longleftrightarrow> holds M p (s(x := v))"
  by (erule holds_same [rotated]) (auto simp: same_except_def named_def swap_state_def swap_name_def)

lemma skolem_sound: "sound (skolem f y)"
  by (auto simp: skolem_def holds_renamed intro!: soundI split: prod.split side.split formula.split)

definition instantiate :: "signed \<Rightarrow> term \<Rightarrow> inference option" where
  "instantiate f e = (case f of
    (Left, ForAll x p) \<Rightarrow> infer [f] [With All [(Left, substitute x e p)]]
  | (Right, ThereExists x p) \<Rightarrow> infer [f] [With All [(Right, substitute x e p)]]
  | _ \<Rightarrow> None)"

lemma instantiate_sound: "sound (instantiate f e)"
  by (auto simp: instantiate_def intro!: soundI split: prod.split side.split formula.split)

definition swap :: "name \<Rightarrow> name \<Rightarrow> inference option" where
  "swap x y = infer [] [With (Swapped x y) []]"

lemma swap_sound: "sound (swap x y)"
  by (simp add: swap_def sound_def)

text \<open>Adds a valid formula on the left.\<close>

definition adding :: "formula \<Rightarrow> inference option" where
  "adding p = infer [] [With All [(Left, p)]]"

lemma adding_valid: "(\<And>M s. holds M p s) \<Longrightarrow> sound (adding p)"
  by (simp add: adding_def sound_def)

definition leibniz :: "name \<Rightarrow> term \<Rightarrow> formula \<Rightarrow> inference option" where
  "leibniz x e p = adding (Imply (Compare Equal (Var x) e) (Equiv p (substitute x e p)))"

lemma leibniz_sound: "sound (leibniz x e p)"
  unfolding leibniz_def by (rule adding_valid) (simp add: fun_upd_idem)

end
