// Each reader takes each beat exactly once, and waits for no other reader to do so.
// prove: WAYS=3
// prove long: WAYS=2

initial assume (rst);

(* anyseq *) wire f_data;  // which goes round the cell
reg [WAYS-1:0] f_served;

wire [WAYS-1:0] f_taking = m_valid & m_ready;

ug_stream_rules #(.INPUT(1)) f_in (clk, rst, s_valid, s_ready, f_data);
ug_stream_rules f_out[WAYS-1:0] (clk, rst, m_valid, m_ready, f_data);

always @(posedge clk) f_served <= rst || (s_valid && s_ready) ? 0 : f_served | f_taking;

always @*
  if (!rst) begin
    assert (m_valid == (s_valid ? ~f_served : {WAYS{1'b0}}));
    if (s_valid) assert (s_ready == &(f_served | f_taking));

    // For the induction
    assert (taken == f_served);

    cover (s_valid && s_ready && f_served == 0);
    cover (s_valid && s_ready && f_served == 1);
  end
