// Whatever the latency of the arithmetic, each result finds a place, and leaves once, in order,
// with its frame's marks and tag. No credit is lost.
// prove: WIDTH=1 DEPTH=2
// prove long: WIDTH=2 DEPTH=8

initial assume (rst);

localparam F_WORD = WIDTH + 7;

reg [SPENT_BITS-1:0] f_started;  // results that are still in the arithmetic
reg f_inside, f_whole;  // a frame's first beat has entered; so has its last
reg f_fresh;  // it has given no result yet
reg [3:0] f_tag;

wire [3:0] f_result_tag = f_tag & {2'b11, result_eof, f_fresh};
wire [F_WORD-1:0] f_result = {f_result_tag, result_eof, result_eol, f_fresh, result};
wire [F_WORD-1:0] f_beat = {m_tag, m_eof, m_eol, m_sof, m_data};
wire [SPENT_BITS-1:0] f_level;
wire [DEPTH*F_WORD-1:0] f_words;

ug_ideal_queue #(F_WORD, DEPTH) f_queue (clk, rst, result_valid, f_result, leave, f_level, f_words);
ug_stream_rules #(.WIDTH(6), .INPUT(1)) f_in (clk, rst, s_valid, s_ready, {s_tag, s_eof, s_sof});
ug_stream_rules #(.WIDTH(F_WORD)) f_out (clk, rst, m_valid, m_ready, f_beat);

always @(posedge clk) begin
  f_started <= rst ? 0 : f_started + issue - result_valid;
  if (result_valid) f_fresh <= 1'b0;
  if (take) {f_inside, f_whole} <= {1'b1, s_eof};
  if (take && s_sof) {f_fresh, f_tag} <= {1'b1, s_tag};
  if (take && s_eof) f_tag[1] <= s_tag[1];
  if (rst || (result_valid && result_eof)) {f_inside, f_whole} <= 2'b00;
end

(* hierconn *) wire \gate.receiving , \gate.finishing ;
(* hierconn *) wire [SPENT_BITS-2:0] \fifo.read_place , \fifo.write_place ;
(* hierconn, mem2reg *) wire [F_WORD-1:0] \fifo.words [0:DEPTH-1];
integer f_place;

always @*
  if (!rst) begin
    if (s_valid) assume (s_sof == (!f_inside || f_whole));
    if (s_valid && !s_sof) assume (s_tag[3:2] == f_tag[3:2] && !s_tag[0]);
    if (issue) assume (room);
    if (result_valid) assume (f_inside && (f_started != 0 || issue));
    if (result_valid && result_eof) assume (f_whole);

    assert (m_valid == (f_level != 0));
    if (m_valid) assert (f_beat == f_words[F_WORD-1:0]);
    assert (room == (f_started + f_level < DEPTH));
    assert (take == (s_valid && s_ready));
    if (take) assert (room && !f_whole && !busy);
    if (s_valid && room && !f_whole && !busy && !s_tag[0]) assert (take);
    if (load) assert (load_idle || (!f_inside && s_valid && s_tag[0] && !take && !busy));
    if (load_idle) assert (load);
    if (f_inside) assert (bayer == f_tag[3:2]);
    assert (idle == (!f_inside && f_level == 0 && !busy));

    // For the induction
    assert (spent == f_started + f_level && f_started + f_level <= DEPTH);
    assert (\gate.receiving == (f_inside && !f_whole) && \gate.finishing == f_whole);
    assert (first == (f_fresh || !f_inside));
    if (f_inside) assert (commit == f_tag[0]);
    if (f_whole) assert (f_inside && repaired == f_tag[1]);
    assert (\fifo.write_place == \fifo.read_place + f_level[SPENT_BITS-2:0]);
    for (f_place = 0; f_place < DEPTH; f_place = f_place + 1)
      if (f_place < f_level)
        assert (\fifo.words [(\fifo.read_place +f_place)%DEPTH] == f_words[f_place*F_WORD+:F_WORD]);

    cover (f_level == DEPTH);
    cover (f_started == DEPTH);
    cover (leave && m_sof && m_tag[0]);
    cover (leave && m_eof && m_tag[1] && f_inside && bayer != m_tag[3:2]);
  end
