section \<open>The reduction of an SdL statement to its dL obligation, as dlcheck makes it\<close>

theory SdlReduction
  imports "../Reinterpret" SdlBudget
begin

subsection \<open>Abbreviations\<close>

definition claim_arguments :: "sdl \<Rightarrow> term list" where
  "claim_arguments key = arguments_for (in_order (sdl_names key))"

text \<open>If the advice gives \<open>key\<close> a symbol, what is \<open>said\<close> with it is a further alternative or conjunct.\<close>

definition beside_symbol :: "sdl_guidance \<Rightarrow> bool \<Rightarrow> sdl \<Rightarrow> (name \<Rightarrow> term list \<Rightarrow> formula) \<Rightarrow> formula \<Rightarrow> formula" where
  "beside_symbol g stronger key said reduced = (case map_of (claim_symbols g) key of
    Some symbol \<Rightarrow> (if stronger then Or else And) (said symbol (claim_arguments key)) reduced
  | None \<Rightarrow> reduced)"

abbreviation (input) or_itself :: "sdl_guidance \<Rightarrow> bool \<Rightarrow> sdl \<Rightarrow> formula \<Rightarrow> formula" where
  "or_itself g stronger key \<equiv> beside_symbol g stronger key Predicate"

subsection \<open>Bounds\<close>

text \<open>\<open>start aim p\<close> says that \<open>p\<close> is a bound. The weaker formula denies that another lies strictly beyond it.\<close>

definition by_budget ::
  "sdl_guidance \<Rightarrow> bool \<Rightarrow> sdl \<Rightarrow> stochastic \<Rightarrow> quantity \<Rightarrow> (relation \<Rightarrow> term \<Rightarrow> formula) \<Rightarrow>
    (name \<Rightarrow> (aim \<Rightarrow> term \<Rightarrow> formula) \<Rightarrow> formula) \<Rightarrow> formula"
where
  "by_budget g stronger key a f compare condition = guarded stronger (stronger \<or> is_later_format g)
    ((if stronger then id else Not) (by_any_advice g (OfBound key) (\<lambda>item. case item of
      Budget b \<Rightarrow> [given (outside (sdl_names key) b)
        (condition b (\<lambda>aim. starting (Account g f compare (changed_in a) b aim) a))]
    | _ \<Rightarrow> [])))"

definition reduce_supremum ::
  "sdl_guidance \<Rightarrow> bool \<Rightarrow> stochastic \<Rightarrow> quantity \<Rightarrow> (relation \<Rightarrow> term \<Rightarrow> formula) \<Rightarrow> term \<Rightarrow> formula"
where
  "reduce_supremum g stronger a f compare c = (let key = Supremum a f c in
    or_itself g stronger key (by_budget g stronger key a f compare (\<lambda>b start.
      if stronger then start Surely c
      else by_any_advice g (OfBound key) (\<lambda>item. case item of
        Exceed y l q \<Rightarrow> [given (outside (b # sdl_names key) y) (naming y l
          (And (And (Compare Greater (Var y) c) (compare_zero Greater q)) (start (FromBelow (Var y)) q)))]
      | _ \<Rightarrow> []))))"

text \<open>\<open>f < c\<close>, \<open>f <= c\<close> or \<open>f >= c\<close>. The advice bounds each supremum inside \<open>f\<close>.\<close>

primrec compare_quantity :: "sdl_guidance \<Rightarrow> quantity \<Rightarrow> relation \<Rightarrow> term \<Rightarrow> formula" where
  "compare_quantity g (Amount e) r c = Compare r e c"
| "compare_quantity g (Indicator p) r c = (if r = GreaterEqual
    then Or (Compare r (natural 0) c) (And p (Compare r (natural 1) c))
    else And (Compare r (natural 0) c) (Imply p (Compare r (natural 1) c)))"
| "compare_quantity g (Weighted f k a h) r c =
    (case rev (advice_on g (OfBound (Supremum a h k)) (\<lambda>item. case item of Split e \<Rightarrow> [e] | _ \<Rightarrow> [])) of
      [] \<Rightarrow> Falsity
    | part # _ \<Rightarrow> And (And (compare_zero Greater k) (compare_quantity g f r (Sub c (Mul k part))))
        (if r = GreaterEqual then Not (reduce_supremum g False a h (compare_quantity g h) part)
         else reduce_supremum g True a h (compare_quantity g h) part))"

text \<open>A probability is a number, so one symbol serves all bounds on it.\<close>

definition reduce_probability :: "sdl_guidance \<Rightarrow> bool \<Rightarrow> bool \<Rightarrow> stochastic \<Rightarrow> quantity \<Rightarrow> term \<Rightarrow> term \<Rightarrow> formula" where
  "reduce_probability g stronger at_least a f l c = (
    let key = (if at_least then ProbabilityAtLeast else Probability) a f l c
    in or_itself g stronger key (beside_symbol g stronger (Probability a f l (natural 0))
      (\<lambda>symbol arguments. Compare (if at_least then GreaterEqual else LessEqual) (Apply symbol arguments) c)
      (by_budget g stronger key a f (compare_quantity g f) (\<lambda>_ start.
        given (\<not> term_any_free (among (changed_in a)) l)
          (if stronger then start (if at_least then FromBelow l else FromAbove l) c
           else by_any_advice g (OfBound key) (\<lambda>item. case item of
             Estimate q \<Rightarrow> [if at_least then And (Compare Less q c) (start (FromAbove l) q)
               else And (Compare Greater q c) (start (FromBelow l) q)]
           | _ \<Rightarrow> []))))))"

subsection \<open>Formulas\<close>

text \<open>The term that the advice gives for \<open>x:=*\<close>, and so for a quantifier that asks for a witness.\<close>

definition witnessed :: "sdl_guidance \<Rightarrow> bool \<Rightarrow> name \<Rightarrow> (name \<Rightarrow> formula \<Rightarrow> formula) \<Rightarrow> formula \<Rightarrow> formula" where
  "witnessed g asks x quantifier p =
    (case rev (advice_on g (OfRun (SAssignAny x)) (\<lambda>item. case item of SChoose e \<Rightarrow> [e] | _ \<Rightarrow> [])) of
      [] \<Rightarrow> quantifier x p
    | e # _ \<Rightarrow> if asks then Box (Assign x e) p else quantifier x p)"

primrec sdl_reduce :: "sdl_guidance \<Rightarrow> sdl \<Rightarrow> bool \<Rightarrow> formula" where
  "sdl_reduce g (SPlain p) stronger = p"
| "sdl_reduce g (SNot p) stronger = or_itself g stronger (SNot p) (Not (sdl_reduce g p (\<not> stronger)))"
| "sdl_reduce g (SAnd p q) stronger =
    or_itself g stronger (SAnd p q) (And (sdl_reduce g p stronger) (sdl_reduce g q stronger))"
| "sdl_reduce g (SOr p q) stronger =
    or_itself g stronger (SOr p q) (Or (sdl_reduce g p stronger) (sdl_reduce g q stronger))"
| "sdl_reduce g (SImply p q) stronger =
    or_itself g stronger (SImply p q) (Imply (sdl_reduce g p (\<not> stronger)) (sdl_reduce g q stronger))"
| "sdl_reduce g (SEquiv p q) stronger =
    or_itself g stronger (SEquiv p q) (both_ways (sdl_reduce g p) (sdl_reduce g q) stronger)"
| "sdl_reduce g (SForAll x p) stronger =
    or_itself g stronger (SForAll x p) (witnessed g (\<not> stronger) x ForAll (sdl_reduce g p stronger))"
| "sdl_reduce g (SThereExists x p) stronger =
    or_itself g stronger (SThereExists x p) (witnessed g stronger x ThereExists (sdl_reduce g p stronger))"
| "sdl_reduce g (SBox a p) stronger = or_itself g stronger (SBox a p) (Box a (sdl_reduce g p stronger))"
| "sdl_reduce g (SDiamond a p) stronger = or_itself g stronger (SDiamond a p) (Diamond a (sdl_reduce g p stronger))"
| "sdl_reduce g (Supremum a f c) stronger = reduce_supremum g stronger a f (compare_quantity g f) c"
| "sdl_reduce g (Probability a f l c) stronger = reduce_probability g stronger False a f l c"
| "sdl_reduce g (ProbabilityAtLeast a f l c) stronger = reduce_probability g stronger True a f l c"

subsection \<open>Statements\<close>

primrec abbreviated_from :: "nat \<Rightarrow> sdl_advised \<Rightarrow> (sdl \<times> name) list" where
  "abbreviated_from k [] = []"
| "abbreviated_from k (item # rest) = (case item of
    (OfBound key, SAbbreviate) \<Rightarrow> [(key, own_name ''claim'' k)] | _ \<Rightarrow> []) @ abbreviated_from (Suc k) rest"

text \<open>dlcheck never uses a symbol that is taken.\<close>

definition symbols_for :: "sdl_advised \<Rightarrow> sdl \<Rightarrow> (sdl \<times> name) list" where
  "symbols_for advised p = (let listed = abbreviated_from 0 advised in
    filter (\<lambda>(_, symbol). list_all (\<lambda>key. outside (sdl_names key) symbol) (p # map fst listed)) listed)"

definition are_symbols :: "name list \<Rightarrow> bool" where
  "are_symbols names \<longleftrightarrow> distinct names \<and> list_all (\<lambda>x. \<not> is_builtin x \<and> is_plain x) names"

text \<open>A refutation abbreviates nothing.\<close>

definition sdl_obligation :: "bool \<Rightarrow> sdl_advised \<Rightarrow> sdl \<Rightarrow> bool \<Rightarrow> formula" where
  "sdl_obligation is_later advised p is_proof = (let symbols = if is_proof then symbols_for advised p else [] in
    guarded is_proof (are_symbols (map snd symbols)) (sdl_reduce (SdlGuidance is_later advised symbols) p is_proof))"

end
