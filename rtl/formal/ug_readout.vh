// Any entry reads as it was written before the last `publish`, whatever is written since, and as 0
// before the first.
// prove: INDEX_BITS=2 BITS=2
// prove long: INDEX_BITS=4 BITS=8

initial assume (rst);

(* anyconst *) reg [INDEX_BITS-1:0] f_index;
reg f_written, f_asked, f_answered;
reg [BITS-1:0] f_coming, f_published, f_wanted, f_answer;

always @(posedge clk) begin
  {f_asked, f_wanted} <= {index == f_index && !rst, f_published};
  {f_answered, f_answer} <= {f_asked && !rst, selected ? f_wanted : {BITS{1'b0}}};
  if (write && write_index == f_index) {f_written, f_coming} <= {1'b1, write_value};
  if (publish) {f_written, f_published} <= {1'b0, f_coming};
  if (rst) {f_written, f_published} <= 0;
end

always @*
  if (!rst) begin
    if (publish) assume (f_written && !write);

    if (f_answered) assert (value == f_answer);

    // For the induction
    assert (f_published == (filled ? entries[{bank, f_index}] : 0));
    if (f_asked) assert (f_wanted == (was_filled ? stored : 0));
    if (f_written) assert (entries[{!bank, f_index}] == f_coming);

    cover (f_answered && f_written && value != 0 && value != f_coming);
  end
