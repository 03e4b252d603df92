section \<open>Closing an open goal by hand\<close>

text \<open>This is the file \<open>Goals/Bearings_Goals.thy\<close> of the export, with a proof filled in.\<close>

theory Bearings
  imports DL_Proofs.Bearings_Conditional
begin

lemma goal_1:
    "\<forall>(M :: interpretation).
     \<forall>(east :: real) (x :: real) (y :: real).
     x > 0 \<and> y > 0 \<and> east = arctan (y * inverse_in M x) \<longrightarrow>
     east + arctan (x * inverse_in M y) = pi / 2"
proof (intro allI impI, elim conjE)
  fix M and east x y :: real
  assume "x > 0" and "y > 0" and "east = arctan (y * inverse_in M x)"
  with arctan_inverse [of "y / x"] show "east + arctan (x * inverse_in M y) = pi / 2"
    by (simp flip: divide_inverse)
qed

theorem statement_valid: "valid statement"
  by (rule statement_valid_if [OF goal_1])

lemmas statement_plain = statement_plain_if [OF goal_1]

end
