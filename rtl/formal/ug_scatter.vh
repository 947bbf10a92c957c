// Each part of a wide beat leaves once, low part first. The first has its start and commit, and the
// last its other marks.
// prove: WIDTH=2 RATIO=2
// prove: WIDTH=2 RATIO=1

initial assume (rst);

wire [RATIO*WIDTH+6:0] f_wide = {s_tag, s_eof, s_eol, s_sof, s_data};
wire [WIDTH+6:0] f_beat = {m_tag, m_eof, m_eol, m_sof, m_data};

ug_stream_rules #(.WIDTH(RATIO * WIDTH + 7), .INPUT(1)) f_in (clk, rst, s_valid, s_ready, f_wide);
ug_stream_rules #(.WIDTH(WIDTH + 7)) f_out (clk, rst, m_valid, m_ready, f_beat);

reg [1:0] f_sent;  // parts of the beat on offer

always @(posedge clk) f_sent <= rst || (s_valid && s_ready) ? 0 : f_sent + (m_valid && m_ready);

always @*
  if (!rst) begin
    assert (m_valid == s_valid);
    assert (s_ready == (m_ready && f_sent == RATIO - 1));
    assert (m_data == s_data[f_sent*WIDTH+:WIDTH] && m_tag[3:2] == s_tag[3:2]);
    assert ({m_tag[0], m_sof} == (f_sent == 0 ? {s_tag[0], s_sof} : 0));
    assert ({m_tag[1], m_eof, m_eol} == (f_sent == RATIO - 1 ? {s_tag[1], s_eof, s_eol} : 0));

    // For the induction
    assert (f_sent < RATIO && first == (f_sent == 0));

    cover (s_valid && s_ready && m_eof);
    cover (m_valid && !m_ready && m_sof);
  end
