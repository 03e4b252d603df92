section \<open>Lie derivatives\<close>

text \<open>A term that has one is also continuous along the flow.\<close>

theory LieDerivative
  imports BuiltinFunctions
begin

definition or_zero :: "term option \<Rightarrow> term" where
  "or_zero rate = (case rate of Some e \<Rightarrow> e | None \<Rightarrow> natural 0)"

fun rates_of :: "term option \<Rightarrow> term option \<Rightarrow> (term \<Rightarrow> term \<Rightarrow> term) \<Rightarrow> term option" where
  "rates_of None None combine = None"
| "rates_of da db combine = Some (combine (or_zero da) (or_zero db))"

abbreviation evolves :: "equations \<Rightarrow> term \<Rightarrow> bool" where
  "evolves system \<equiv> term_any_free (defines system)"

text \<open>The chain rule applies to these, given the rates of the arguments.\<close>

fun chained :: "name \<Rightarrow> term list \<Rightarrow> bool" where
  "chained f [a] \<longleftrightarrow> slope f a \<noteq> None"
| "chained f [a, b] \<longleftrightarrow> f = builtin ''pow''"
| "chained f _ \<longleftrightarrow> False"

fun chain_rate :: "name \<Rightarrow> term list \<Rightarrow> term option list \<Rightarrow> term option" where
  "chain_rate f [a] [da] = (case slope f a of Some (df, _) \<Rightarrow> map_option (Mul df) da | None \<Rightarrow> None)"
| "chain_rate f [a, b] [da, db] = rates_of da db
    (\<lambda>da db. Mul (Apply f [a, b]) (Add (Mul db (call ''ln'' [a])) (Div (Mul b da) a)))"
| "chain_rate f _ _ = None"

fun chain_guards :: "name \<Rightarrow> term list \<Rightarrow> formula list" where
  "chain_guards f [a] = (case slope f a of Some (_, guards) \<Rightarrow> guards | None \<Rightarrow> [])"
| "chain_guards f [a, b] = [compare_zero Greater a]"
| "chain_guards f _ = []"

primrec has_lie :: "equations \<Rightarrow> term \<Rightarrow> bool" where
  "has_lie system (Var x) \<longleftrightarrow> True"
| "has_lie system (Num n d) \<longleftrightarrow> True"
| "has_lie system (Neg a) \<longleftrightarrow> has_lie system a"
| "has_lie system (Add a b) \<longleftrightarrow> has_lie system a \<and> has_lie system b"
| "has_lie system (Sub a b) \<longleftrightarrow> has_lie system a \<and> has_lie system b"
| "has_lie system (Mul a b) \<longleftrightarrow> has_lie system a \<and> has_lie system b"
| "has_lie system (Div a b) \<longleftrightarrow> has_lie system a \<and> has_lie system b"
| "has_lie system (Pow a n) \<longleftrightarrow> has_lie system a"
| "has_lie system (Root a n) \<longleftrightarrow> has_lie system a"
| "has_lie system (Abs a) \<longleftrightarrow> \<not> evolves system (Abs a)"
| "has_lie system (Min a b) \<longleftrightarrow> \<not> evolves system (Min a b)"
| "has_lie system (Max a b) \<longleftrightarrow> \<not> evolves system (Max a b)"
| "has_lie system (Apply f arguments) \<longleftrightarrow> \<not> evolves system (Apply f arguments) \<or>
    chained f arguments \<and> list_all id (map (has_lie system) arguments)"

text \<open>The derivative of a term that has one, or \<open>None\<close> when no variable of it evolves.\<close>

primrec rate :: "equations \<Rightarrow> term \<Rightarrow> term option" where
  "rate system (Var x) = map_of system x"
| "rate system (Num n d) = None"
| "rate system (Neg a) = map_option Neg (rate system a)"
| "rate system (Add a b) = rates_of (rate system a) (rate system b) Add"
| "rate system (Sub a b) = rates_of (rate system a) (rate system b) Sub"
| "rate system (Mul a b) =
    rates_of (rate system a) (rate system b) (\<lambda>da db. Add (Mul da b) (Mul a db))"
| "rate system (Div a b) = (case rate system b of
      None \<Rightarrow> map_option (\<lambda>da. Div da b) (rate system a)
    | Some db \<Rightarrow> Some (Div (Div (Sub (Mul (or_zero (rate system a)) b) (Mul a db)) b) b))"
| "rate system (Pow a n) =
    map_option (Mul (Mul (natural (integer_of_nat n)) (Pow a (n - 1)))) (rate system a)"
| "rate system (Root a n) =
    map_option (Mul (Div (Root a n) (Mul (natural (integer_of_nat n)) a))) (rate system a)"
| "rate system (Abs a) = None"
| "rate system (Min a b) = None"
| "rate system (Max a b) = None"
| "rate system (Apply f arguments) = (if evolves system (Apply f arguments)
    then chain_rate f arguments (map (rate system) arguments) else None)"

definition lie :: "equations \<Rightarrow> term \<Rightarrow> term" where
  "lie system e = or_zero (rate system e)"

text \<open>
  \<open>b \<noteq> 0\<close> for every denominator \<open>b\<close> that evolves, and the like for roots and functions, from left to
  right and inside out.
\<close>

primrec guards :: "equations \<Rightarrow> term \<Rightarrow> formula list" where
  "guards system (Var x) = []"
| "guards system (Num n d) = []"
| "guards system (Neg a) = guards system a"
| "guards system (Add a b) = guards system a @ guards system b"
| "guards system (Sub a b) = guards system a @ guards system b"
| "guards system (Mul a b) = guards system a @ guards system b"
| "guards system (Div a b) =
    guards system a @ guards system b @ (if evolves system b then [compare_zero Unequal b] else [])"
| "guards system (Pow a n) = guards system a"
| "guards system (Root a n) =
    guards system a @ (if evolves system a then [compare_zero Greater a] else [])"
| "guards system (Abs a) = []"
| "guards system (Min a b) = []"
| "guards system (Max a b) = []"
| "guards system (Apply f arguments) = (if evolves system (Apply f arguments)
    then concat (map (guards system) arguments) @ chain_guards f arguments else [])"

lemma rates_of_eq:
  "rates_of da db combine =
    (if da = None \<and> db = None then None else Some (combine (or_zero da) (or_zero db)))"
  by (cases da; cases db) simp_all

lemma no_rate_constant: "has_lie system e \<Longrightarrow> rate system e = None \<longleftrightarrow> \<not> evolves system e"
proof (induction e)
  case (Apply f arguments)
  then show ?case
    by (cases "(f, arguments)" rule: chained.cases) (auto simp: rates_of_eq split: option.split)
qed (auto simp: rates_of_eq defines_def split: option.split)

lemma or_zero_simps [simp]: "or_zero None = natural 0" "or_zero (Some e) = e"
  by (simp_all add: or_zero_def)

lemma lie_sound:
  assumes solved: "solves M system flow t"
  shows "has_lie system e \<Longrightarrow> list_all (\<lambda>p. holds M p (flow t)) (guards system e) \<Longrightarrow>
    has_rate (\<lambda>u. value M e (flow u)) t (value M (lie system e) (flow t))"
proof -
  have resting: "has_rate (\<lambda>u. f (value M e (flow u))) t 0" if "\<not> evolves system e" for f e
  proof -
    have "(\<lambda>u. f (value M e (flow u))) = (\<lambda>_. f (value M e (flow 0)))"
      using value_same [OF solves_constant [OF solved] that] by metis
    then show ?thesis by (simp only: DERIV_const)
  qed
  show "has_lie system e \<Longrightarrow> list_all (\<lambda>p. holds M p (flow t)) (guards system e) \<Longrightarrow> ?thesis"
    unfolding lie_def
  proof (induction e)
    case (Var x)
    show ?case using solves_moving [OF solved, of x] resting [of "Var x" id]
      by (cases "map_of system x") (simp_all add: defines_def)
  next
    case (Neg a)
    then show ?case by (cases "rate system a") (auto intro!: derivative_eq_intros)
  next
    case (Add a b)
    then show ?case by (auto simp: rates_of_eq intro!: derivative_eq_intros)
  next
    case (Sub a b)
    then show ?case by (auto simp: rates_of_eq intro!: derivative_eq_intros)
  next
    case (Mul a b)
    then show ?case by (auto simp: rates_of_eq intro!: derivative_eq_intros)
  next
    case (Pow a n)
    then show ?case by (cases "rate system a") (auto intro!: derivative_eq_intros)
  next
    case (Div a b)
    then have da: "has_rate (\<lambda>u. value M a (flow u)) t (value M (or_zero (rate system a)) (flow t))"
      and moves: "rate system b = None \<longleftrightarrow> \<not> evolves system b"
      by (simp_all add: no_rate_constant)
    show ?case
    proof (cases "rate system b")
      case None
      with DERIV_mult [OF da resting [of b "inverse_in M"]] moves show ?thesis
        by (cases "rate system a") simp_all
    next
      case (Some db)
      with Div moves have nonzero: "value M b (flow t) \<noteq> 0"
        and db: "has_rate (\<lambda>u. value M b (flow u)) t (value M db (flow t))"
        by simp_all
      show ?thesis unfolding value.simps
        by (rule DERIV_cong [OF DERIV_mult [OF da DERIV_chain2 [OF rate_inverse [OF nonzero] db]]])
          (simp add: Some nonzero field_simps)
    qed
  next
    case (Root a n)
    then have moves: "rate system a = None \<longleftrightarrow> \<not> evolves system a" by (simp add: no_rate_constant)
    show ?case
    proof (cases "rate system a")
      case None
      with resting [of a "root_in M n"] moves show ?thesis by simp
    next
      case (Some da)
      with Root moves have positive: "0 < value M a (flow t)"
        and da: "has_rate (\<lambda>u. value M a (flow u)) t (value M da (flow t))"
        by simp_all
      from DERIV_chain2 [OF rate_root [OF positive] da] show ?thesis by (simp add: Some)
    qed
  next
    case (Apply f arguments)
    show ?case
    proof (cases "evolves system (Apply f arguments)")
      case False
      with resting [OF this, of id] show ?thesis by simp
    next
      case True
      with Apply.prems have "chained f arguments" by simp
      then consider (unary) a df needed where "arguments = [a]" "slope f a = Some (df, needed)"
        | (power) a b where "arguments = [a, b]" "f = builtin ''pow''"
        by (cases "(f, arguments)" rule: chained.cases) auto
      then show ?thesis
      proof cases
        case unary
        with Apply.prems True obtain da where da: "rate system a = Some da"
          using no_rate_constant by fastforce
        with unary Apply True have "has_rate (\<lambda>u. value M a (flow u)) t (value M da (flow t))"
          and guarded: "list_all (\<lambda>p. holds M p (flow t)) needed"
          by auto
        from DERIV_chain2 [OF slope_sound [OF unary(2) guarded] this(1)] True show ?thesis
          by (simp add: unary da)
      next
        case power
        with Apply True have positive: "0 < value M a (flow t)"
          and "has_rate (\<lambda>u. value M a (flow u)) t (value M (or_zero (rate system a)) (flow t))"
          and "has_rate (\<lambda>u. value M b (flow u)) t (value M (or_zero (rate system b)) (flow t))"
          by auto
        note derivative = rate_power [OF this(2,3,1), of M]
        from Apply.prems True power have "\<not> (rate system a = None \<and> rate system b = None)"
          by (auto simp: no_rate_constant)
        then have "rates_of (rate system a) (rate system b) combine =
            Some (combine (or_zero (rate system a)) (or_zero (rate system b)))" for combine
          by (simp only: rates_of_eq if_False)
        with derivative True positive show ?thesis by (simp add: power divide_inverse)
      qed
    qed
  qed (simp only: has_lie.simps rate.simps or_zero_simps value.simps(2) real_of_integer_simps div_0,
      rule DERIV_const resting [where f = "\<lambda>v. v"], assumption?)+
qed

subsection \<open>Derivatives by one variable\<close>

abbreviation clock :: "name \<Rightarrow> equations" where
  "clock x \<equiv> [(x, natural 1)]"

text \<open>The term has a derivative by \<open>x\<close>, and needs no guard for it.\<close>

definition polynomial_in :: "name \<Rightarrow> term \<Rightarrow> bool" where
  "polynomial_in x p \<longleftrightarrow> has_lie (clock x) p \<and> guards (clock x) p = []"

lemma polynomial_derivative_sound:
  assumes "polynomial_in x p"
  shows "has_rate (\<lambda>u. value M p (s(x := u))) t (value M (lie (clock x) p) (s(x := t)))"
proof (rule lie_sound)
  show "solves M (clock x) (\<lambda>u. s(x := u)) t"
    by (rule solvesI) (auto simp: fun_upd_apply split: if_splits)
qed (use assms in \<open>simp_all add: polynomial_in_def\<close>)

end
