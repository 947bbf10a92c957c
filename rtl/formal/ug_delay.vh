// Any word comes out CLOCKS later, and zeros come out until then after a reset.
// prove: WIDTH=2 CLOCKS=3
// prove long: WIDTH=4 CLOCKS=1
// induction: 4

initial assume (rst);

(* anyseq *) wire f_pick;
reg [WIDTH-1:0] f_word;
reg [3:0] f_age;  // of the picked word; 0 for none
reg [3:0] f_since_reset;

always @(posedge clk) begin
  if (f_age != 0) f_age <= f_age == CLOCKS ? 0 : f_age + 1;
  else if (f_pick) {f_age, f_word} <= {4'd1, early};
  if (f_since_reset < CLOCKS) f_since_reset <= f_since_reset + 1;
  if (rst) {f_age, f_since_reset} <= 0;
end

always @*
  if (!rst) begin
    if (f_age == CLOCKS) assert (late == f_word);
    if (f_since_reset < CLOCKS) assert (late == 0);

    cover (f_age == CLOCKS && &late);
  end
