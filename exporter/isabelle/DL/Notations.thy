section \<open>How statements are written\<close>

text \<open>
  Between \<open>\<lbrace>\<close> and \<open>\<rbrace>\<close> a formula reads much as it does in a model. Operators bind as they do elsewhere
  in Isabelle, so a quantifier reaches as far as it can. Modalities bind as negation does. A name that
  Isabelle reserves is quoted, as in \<open>''div''\<close>.

  \<open>$safe(x, v)\<close> uses a definition of the model: it is the constant \<open>safe_dl\<close>, applied to two terms.
  In a definition, \<open>$x\<close> is the parameter \<open>x_dl\<close>. A term alone opens with \<open>\<lbrace>\<^sub>t\<close>, a program with \<open>\<lbrace>\<^sub>p\<close>.
\<close>

theory Notations
  imports Semantics
begin

nonterminal dl_name and dl_natural and dl_term and dl_terms and dl_equations and dl_formula
  and dl_program and dl_use

syntax
  "_dl" :: "dl_formula \<Rightarrow> formula" (\<open>(1\<lbrace>_\<rbrace>)\<close>)
  "_dl_of_term" :: "dl_term \<Rightarrow> term" (\<open>(2\<lbrace>\<^sub>t _\<rbrace>)\<close>)
  "_dl_of_program" :: "dl_program \<Rightarrow> program" (\<open>(2\<lbrace>\<^sub>p _\<rbrace>)\<close>)
  "_dl_name" :: "id \<Rightarrow> dl_name" (\<open>_\<close>)
  "_dl_quoted" :: "str_token \<Rightarrow> dl_name" (\<open>_\<close>)
  "_dl_primed" :: "dl_name \<Rightarrow> dl_name" (\<open>_\<acute>\<close>)
  "_dl_builtin" :: "id \<Rightarrow> dl_name" (\<open>\<setminus>_\<close>)
  "_dl_constant" :: "dl_name \<Rightarrow> dl_use" (\<open>$_\<close>)
  "_dl_call" :: "dl_name \<Rightarrow> dl_terms \<Rightarrow> dl_use" (\<open>$_'(_')\<close>)
  "_dl_zero" :: dl_natural (\<open>0\<close>)
  "_dl_one" :: dl_natural (\<open>1\<close>)
  "_dl_numeral" :: "num_const \<Rightarrow> dl_natural" (\<open>_\<close>)
translations
  "_dl p" \<rightharpoonup> "p"
  "_dl_of_term e" \<rightharpoonup> "e"
  "_dl_of_program a" \<rightharpoonup> "a"
  "_dl_primed x" \<rightharpoonup> "CONST primed x"
  "_dl_builtin f" \<rightharpoonup> "CONST builtin (_dl_name f)"
  "_dl_zero" \<rightharpoonup> "0"
  "_dl_one" \<rightharpoonup> "1"
  "_dl_numeral n" \<rightharpoonup> "_Numeral n"

subsection \<open>Terms\<close>

syntax
  "" :: "dl_term \<Rightarrow> dl_term" (\<open>'(_')\<close>)
  "_dl_var" :: "dl_name \<Rightarrow> dl_term" (\<open>_\<close>)
  "" :: "dl_use \<Rightarrow> dl_term" (\<open>_\<close>)
  "_dl_whole" :: "dl_natural \<Rightarrow> dl_term" (\<open>_\<close>)
  "_dl_decimal" :: "float_token \<Rightarrow> dl_term" (\<open>_\<close>)
  "_dl_apply" :: "dl_name \<Rightarrow> dl_terms \<Rightarrow> dl_term" (\<open>_'(_')\<close>)
  "_dl_nullary" :: "dl_name \<Rightarrow> dl_term" (\<open>_'(')\<close>)
  "_dl_pow" :: "dl_term \<Rightarrow> dl_natural \<Rightarrow> dl_term" (\<open>_ ^ _\<close> [91, 0] 90)
  "_dl_root" :: "dl_term \<Rightarrow> dl_natural \<Rightarrow> dl_term" (\<open>_ ^ '( 1 '/ _')\<close> [91, 0] 90)
  "_dl_neg" :: "dl_term \<Rightarrow> dl_term" (\<open>- _\<close> [81] 80)
  "_dl_mul" :: "dl_term \<Rightarrow> dl_term \<Rightarrow> dl_term" (infixl \<open>*\<close> 70)
  "_dl_div" :: "dl_term \<Rightarrow> dl_term \<Rightarrow> dl_term" (infixl \<open>'/\<close> 70)
  "_dl_add" :: "dl_term \<Rightarrow> dl_term \<Rightarrow> dl_term" (infixl \<open>+\<close> 65)
  "_dl_sub" :: "dl_term \<Rightarrow> dl_term \<Rightarrow> dl_term" (infixl \<open>-\<close> 65)
  "_dl_last_term" :: "dl_term \<Rightarrow> dl_terms" (\<open>_\<close>)
  "_dl_more_terms" :: "dl_term \<Rightarrow> dl_terms \<Rightarrow> dl_terms" (\<open>_, _\<close>)
translations
  "_dl_var x" \<rightharpoonup> "CONST Var x"
  "_dl_whole n" \<rightharpoonup> "CONST Num n 1"
  "_dl_nullary f" \<rightharpoonup> "CONST Apply f []"
  "_dl_pow a n" \<rightharpoonup> "CONST Pow a n"
  "_dl_root a n" \<rightharpoonup> "CONST Root a n"
  "_dl_neg a" \<rightharpoonup> "CONST Neg a"
  "_dl_mul a b" \<rightharpoonup> "CONST Mul a b"
  "_dl_div a b" \<rightharpoonup> "CONST Div a b"
  "_dl_add a b" \<rightharpoonup> "CONST Add a b"
  "_dl_sub a b" \<rightharpoonup> "CONST Sub a b"
  "_dl_last_term a" \<rightharpoonup> "[a]"
  "_dl_more_terms a rest" \<rightharpoonup> "a # rest"

text \<open>
  A name becomes a string, \<open>1.25\<close> becomes \<open>Num 125 100\<close>, and \<open>abs\<close>, \<open>min\<close> and \<open>max\<close>, which no model
  can declare, become their constructors.
\<close>

parse_translation \<open>
  let
    fun name [Free (x, _)] = HOLogic.mk_string x
    fun quoted [Free (x, _)] = HOLogic.mk_string (unenclose (unenclose x))
    fun decimal [Free (digits, _)] =
      let
        val {mant, exp} = Lexicon.read_float digits
        val number = HOLogic.mk_number \<^typ>\<open>integer\<close>
      in \<^const>\<open>Num\<close> $ number mant $ number (Integer.pow exp 10) end
    fun apply [f, arguments] =
      (case (try HOLogic.dest_string f, arguments) of
        (SOME "abs", _ $ a $ Const _) => \<^const>\<open>Abs\<close> $ a
      | (SOME "min", _ $ a $ (_ $ b $ Const _)) => \<^const>\<open>Min\<close> $ a $ b
      | (SOME "max", _ $ a $ (_ $ b $ Const _)) => \<^const>\<open>Max\<close> $ a $ b
      | _ => \<^const>\<open>Apply\<close> $ f $ arguments)
    fun applied (_ $ a $ rest) f = applied rest (f $ a)
      | applied _ f = f
    fun use (f :: arguments) = fold applied arguments (Syntax.free (HOLogic.dest_string f ^ "_dl"))
  in
    [(\<^syntax_const>\<open>_dl_name\<close>, K name),
     (\<^syntax_const>\<open>_dl_constant\<close>, K use),
     (\<^syntax_const>\<open>_dl_call\<close>, K use),
     (\<^syntax_const>\<open>_dl_quoted\<close>, K quoted),
     (\<^syntax_const>\<open>_dl_decimal\<close>, K decimal),
     (\<^syntax_const>\<open>_dl_apply\<close>, K apply)]
  end
\<close>

subsection \<open>Formulas\<close>

syntax
  "" :: "dl_formula \<Rightarrow> dl_formula" (\<open>'(_')\<close>)
  "" :: "dl_use \<Rightarrow> dl_formula" (\<open>_\<close>)
  "_dl_truth" :: dl_formula (\<open>\<top>\<close>)
  "_dl_falsity" :: dl_formula (\<open>\<bottom>\<close>)
  "_dl_equal" :: "dl_term \<Rightarrow> dl_term \<Rightarrow> dl_formula" (infix \<open>=\<close> 50)
  "_dl_unequal" :: "dl_term \<Rightarrow> dl_term \<Rightarrow> dl_formula" (infix \<open>\<noteq>\<close> 50)
  "_dl_less" :: "dl_term \<Rightarrow> dl_term \<Rightarrow> dl_formula" (infix \<open><\<close> 50)
  "_dl_less_equal" :: "dl_term \<Rightarrow> dl_term \<Rightarrow> dl_formula" (infix \<open>\<le>\<close> 50)
  "_dl_greater" :: "dl_term \<Rightarrow> dl_term \<Rightarrow> dl_formula" (infix \<open>>\<close> 50)
  "_dl_greater_equal" :: "dl_term \<Rightarrow> dl_term \<Rightarrow> dl_formula" (infix \<open>\<ge>\<close> 50)
  "_dl_proposition" :: "dl_name \<Rightarrow> dl_formula" (\<open>_'(')\<close>)
  "_dl_predicate" :: "dl_name \<Rightarrow> dl_terms \<Rightarrow> dl_formula" (\<open>_'(_')\<close>)
  "_dl_not" :: "dl_formula \<Rightarrow> dl_formula" (\<open>\<not> _\<close> [40] 40)
  "_dl_for_all" :: "dl_name \<Rightarrow> dl_formula \<Rightarrow> dl_formula" (\<open>\<forall>_./ _\<close> [0, 10] 10)
  "_dl_there_exists" :: "dl_name \<Rightarrow> dl_formula \<Rightarrow> dl_formula" (\<open>\<exists>_./ _\<close> [0, 10] 10)
  "_dl_box" :: "dl_program \<Rightarrow> dl_formula \<Rightarrow> dl_formula" (\<open>([_]/ _)\<close> [0, 40] 40)
  "_dl_diamond" :: "dl_program \<Rightarrow> dl_formula \<Rightarrow> dl_formula" (\<open>(\<langle>_\<rangle>/ _)\<close> [0, 40] 40)
  "_dl_and" :: "dl_formula \<Rightarrow> dl_formula \<Rightarrow> dl_formula" (infixr \<open>\<and>\<close> 35)
  "_dl_or" :: "dl_formula \<Rightarrow> dl_formula \<Rightarrow> dl_formula" (infixr \<open>\<or>\<close> 30)
  "_dl_imply" :: "dl_formula \<Rightarrow> dl_formula \<Rightarrow> dl_formula" (infixr \<open>\<longrightarrow>\<close> 25)
  "_dl_equiv" :: "dl_formula \<Rightarrow> dl_formula \<Rightarrow> dl_formula" (infixr \<open>\<longleftrightarrow>\<close> 25)
translations
  "_dl_truth" \<rightharpoonup> "CONST Truth"
  "_dl_falsity" \<rightharpoonup> "CONST Falsity"
  "_dl_equal a b" \<rightharpoonup> "CONST Compare (CONST Equal) a b"
  "_dl_unequal a b" \<rightharpoonup> "CONST Compare (CONST Unequal) a b"
  "_dl_less a b" \<rightharpoonup> "CONST Compare (CONST Less) a b"
  "_dl_less_equal a b" \<rightharpoonup> "CONST Compare (CONST LessEqual) a b"
  "_dl_greater a b" \<rightharpoonup> "CONST Compare (CONST Greater) a b"
  "_dl_greater_equal a b" \<rightharpoonup> "CONST Compare (CONST GreaterEqual) a b"
  "_dl_proposition p" \<rightharpoonup> "CONST Predicate p []"
  "_dl_predicate p arguments" \<rightharpoonup> "CONST Predicate p arguments"
  "_dl_not p" \<rightharpoonup> "CONST Not p"
  "_dl_for_all x p" \<rightharpoonup> "CONST ForAll x p"
  "_dl_there_exists x p" \<rightharpoonup> "CONST ThereExists x p"
  "_dl_box a p" \<rightharpoonup> "CONST Box a p"
  "_dl_diamond a p" \<rightharpoonup> "CONST Diamond a p"
  "_dl_and p q" \<rightharpoonup> "CONST And p q"
  "_dl_or p q" \<rightharpoonup> "CONST Or p q"
  "_dl_imply p q" \<rightharpoonup> "CONST Imply p q"
  "_dl_equiv p q" \<rightharpoonup> "CONST Equiv p q"

subsection \<open>Programs\<close>

syntax
  "" :: "dl_program \<Rightarrow> dl_program" (\<open>'(_')\<close>)
  "" :: "dl_use \<Rightarrow> dl_program" (\<open>_\<close>)
  "_dl_assign" :: "dl_name \<Rightarrow> dl_term \<Rightarrow> dl_program" (\<open>_ := _\<close> [0, 0] 20)
  "_dl_assign_any" :: "dl_name \<Rightarrow> dl_program" (\<open>_ := *\<close> [0] 20)
  "_dl_test" :: "dl_formula \<Rightarrow> dl_program" (\<open>? _\<close> [40] 20)
  "_dl_last_equation" :: "dl_name \<Rightarrow> dl_term \<Rightarrow> dl_equations" (\<open>_\<acute> = _\<close>)
  "_dl_more_equations" :: "dl_name \<Rightarrow> dl_term \<Rightarrow> dl_equations \<Rightarrow> dl_equations" (\<open>_\<acute> = _,/ _\<close>)
  "_dl_ode" :: "dl_equations \<Rightarrow> dl_formula \<Rightarrow> dl_program" (\<open>(1{_ &/ _})\<close>)
  "_dl_loop" :: "dl_program \<Rightarrow> dl_program" (\<open>_\<^sup>*\<close> [91] 90)
  "_dl_dual" :: "dl_program \<Rightarrow> dl_program" (\<open>_\<^sup>d\<close> [91] 90)
  "_dl_sequence" :: "dl_program \<Rightarrow> dl_program \<Rightarrow> dl_program" (\<open>(_;/ _)\<close> [16, 15] 15)
  "_dl_choice" :: "dl_program \<Rightarrow> dl_program \<Rightarrow> dl_program" (infixr \<open>\<union>\<close> 10)
translations
  "_dl_assign x e" \<rightharpoonup> "CONST Assign x e"
  "_dl_assign_any x" \<rightharpoonup> "CONST AssignAny x"
  "_dl_test p" \<rightharpoonup> "CONST Test p"
  "_dl_last_equation x e" \<rightharpoonup> "[(x, e)]"
  "_dl_more_equations x e rest" \<rightharpoonup> "(x, e) # rest"
  "_dl_ode system domain" \<rightharpoonup> "CONST Ode system domain"
  "_dl_loop a" \<rightharpoonup> "CONST Loop a"
  "_dl_dual a" \<rightharpoonup> "CONST DualGame a"
  "_dl_sequence a b" \<rightharpoonup> "CONST Sequence a b"
  "_dl_choice a b" \<rightharpoonup> "CONST Choice a b"

text \<open>These names keep the meaning that they have in HOL.\<close>

hide_const (open) Not Min Max Pow

end
