section \<open>A car that brakes in time stays before the wall\<close>

text \<open>\<open>loop_body_1\<close> is one decision and the motion after it, on acceleration, clock, position and speed.\<close>

theory Braking
  imports DL_Proofs.Braking_car_Proof
begin

theorem stays_before_the_wall:
  assumes "x \<le> wall" and "A \<ge> 0" and "B > 0"
    and "(loop_body_1 A B T wall)\<^sup>*\<^sup>* (a, t, x, 0) (a', t', x', v')"
  shows "x' \<le> wall"
  using assms statement_plain by blast

end
