// A wide beat leaves as its last narrow one enters. It has the first one's start and commit, and
// the last one's other marks.
// prove: WIDTH=2 RATIO=2
// prove: WIDTH=2 RATIO=1

initial assume (rst);

wire [WIDTH+6:0] f_beat = {s_tag, s_eof, s_eol, s_sof, s_data};
wire [RATIO*WIDTH+6:0] f_wide = {m_tag, m_eof, m_eol, m_sof, m_data};

ug_stream_rules #(.WIDTH(WIDTH + 7), .INPUT(1)) f_in (clk, rst, s_valid, s_ready, f_beat);
ug_stream_rules #(.WIDTH(RATIO * WIDTH + 7)) f_out (clk, rst, m_valid, m_ready, f_wide);

reg f_odd;
reg [WIDTH+1:0] f_before;

wire f_last = RATIO == 1 || f_odd;
wire [WIDTH+1:0] f_first = RATIO == 1 ? {s_tag[0], s_sof, s_data} : f_before;

always @(posedge clk) begin
  if (s_valid && s_ready) {f_odd, f_before} <= {!f_odd, s_tag[0], s_sof, s_data};
  if (rst) f_odd <= 1'b0;
end

always @*
  if (!rst) begin
    assert (m_valid == (s_valid && f_last));
    assert (s_ready == (m_ready || !f_last));
    if (m_valid) begin
      assert ({m_tag[0], m_sof, m_data[WIDTH-1:0]} == f_first);
      assert (m_data[RATIO*WIDTH-1-:WIDTH] == s_data);
      assert ({m_tag[3:1], m_eof, m_eol} == {s_tag[3:1], s_eof, s_eol});
    end

    cover (m_valid && m_ready && m_sof && m_eof);
    cover (m_valid && !m_ready);
  end

// For the induction. Yosys puts an `else if` of a generate into a scope of its own.
if (RATIO == 2)
  always @*
    if (!rst) begin
      assert (genblk1.g_join.second == f_odd);
      if (f_odd) assert (genblk1.g_join.first_beat == f_before);
    end
