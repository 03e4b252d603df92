section \<open>The methods that repeat a reduction in the kernel\<close>

theory Computing
  imports "../Rewriting"
begin

text \<open>The constants are those of the goal. \<open>nat_of_num\<close> is added for exponents, which are numerals.\<close>

ML \<open>
fun reduction_method ctxt consts : (Proof.context -> Proof.method) context_parser =
  let
    val conv = Rewriting.conv ctxt (\<^const_name>\<open>nat_of_num\<close> :: consts)
    fun complain _ _ = error "The statement does not reduce to the obligation"
  in Scan.succeed (fn ctxt => SIMPLE_METHOD'
    (CONVERSION (HOLogic.Trueprop_conv (conv ctxt)) THEN' (resolve_tac ctxt @{thms TrueI} ORELSE' complain)))
  end
\<close>

end
