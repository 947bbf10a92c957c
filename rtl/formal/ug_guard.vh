// Nothing is assumed of the source, not even the handshake. What leaves is whole frames of the set
// size, one for each start of frame. A frame leaves unflagged if and only if it came well formed,
// and then each of its beats leaves once, unchanged, in its place. A broken one is repaired and
// counted as rtl/README.md says. The guard is never the one that waits.
// prove: WIDTH=2 BEAT_BITS=3 LINE_BITS=2 TIMEOUT_BITS=2
// prove: WIDTH=40 BEAT_BITS=9 LINE_BITS=12 TIMEOUT_BITS=32

initial assume (rst);

wire [WIDTH+6:0] f_out_beat = {m_tag, m_eof, m_eol, m_sof, m_data};

ug_stream_rules #(.WIDTH(WIDTH + 7)) f_out (clk, rst, m_valid, m_ready, f_out_beat);

// The core round the guard: settings change only on `load`, and a commit waits until then.
reg f_was_reset, f_loaded, f_waited, f_blocks_were_idle, f_woken;
reg f_carry;  // the next frame has a commit to carry
reg [BEAT_BITS+LINE_BITS+1:0] f_settings;
reg [TIMEOUT_BITS-1:0] f_timeout;

always @(posedge clk) begin
  {f_was_reset, f_loaded, f_waited} <= {rst, load, commit_waiting};
  {f_settings, f_timeout} <= {beats, lines, bayer, timeout};
  f_blocks_were_idle <= blocks_idle && !emit;
  if (f_blocks_were_idle) f_woken <= 1'b1;
  if (load || emit) f_carry <= load && !load_idle;
  if (rst) {f_loaded, f_waited, f_blocks_were_idle, f_woken, f_carry} <= 0;
end

always @*
  if (!rst) begin
    assume (beats >= 2 && lines >= 1);
    if (!f_was_reset && !f_loaded) assume ({beats, lines, bayer} == f_settings);
    if (!f_was_reset) assume (timeout == f_timeout);
    if (f_waited) assume (commit_waiting == !f_loaded);
    if (f_carry) assume (!commit_waiting);
  end

// The place of the next beat to leave, counted from 1.
reg [BEAT_BITS-1:0] f_x;
reg [LINE_BITS-1:0] f_y;
wire f_between = f_x == 1 && f_y == 1;

always @(posedge clk) begin
  if (emit) f_x <= f_x == beats ? 1 : f_x + 1;
  if (emit && f_x == beats) f_y <= f_y == lines ? 1 : f_y + 1;
  if (rst) f_x <= 1;
  if (rst) f_y <= 1;
end

// The last beat that entered.
reg [WIDTH-1:0] f_data;
reg [BEAT_BITS-1:0] f_in_x;
reg [LINE_BITS-1:0] f_in_y;
reg f_sound;  // its frame is well formed so far
reg f_ended;  // it is that frame's last
reg f_owed;  // it is sound, and has yet to leave
reg f_start;  // it starts a frame that has yet to start leaving
reg [TIMEOUT_BITS-1:0] f_silence;  // clocks before this one

wire f_enters = s_axis_tvalid && s_axis_tready;
wire f_silent = !s_axis_tvalid && s_axis_tready;
wire f_too_long = f_silent && timeout != 0 && f_silence == timeout;
wire f_wraps = f_in_x == beats;
wire [BEAT_BITS-1:0] f_next_x = s_axis_tuser || f_wraps ? 1 : f_in_x + 1;
wire [LINE_BITS-1:0] f_next_y = s_axis_tuser ? 1 : f_in_y + f_wraps;
wire f_next_sound = (s_axis_tuser || (f_sound && !f_ended)) && s_axis_tlast == (f_next_x == beats);
wire f_its_turn = f_owed && f_x == f_in_x && f_y == f_in_y;
reg f_entered, f_timed_out, f_left_sound;

always @(posedge clk) begin
  f_silence <= f_silent ? f_silence + 1 : 0;
  if (emit && f_its_turn) f_owed <= 1'b0;
  if (emit && f_between) f_start <= 1'b0;
  if (f_too_long) f_sound <= 1'b0;
  if (f_enters) begin
    {f_data, f_in_x, f_in_y} <= {s_axis_tdata, f_next_x, f_next_y};
    {f_sound, f_owed, f_start} <= {f_next_sound, f_next_sound, s_axis_tuser};
    f_ended <= f_next_x == beats && f_next_y == lines;
  end
  {f_entered, f_timed_out} <= {emit && m_eof, f_too_long && !f_between};
  f_left_sound <= f_sound && (f_its_turn || !f_owed) && !f_too_long;
  if (rst) {f_sound, f_owed, f_start, f_silence, f_entered, f_timed_out} <= 0;
  if (rst) f_left_sound <= 1'b1;
end

always @*
  if (!rst) begin
    // Whole frames
    if (m_valid) begin
      assert (m_sof == f_between && m_eol == (f_x == beats) && m_eof == (m_eol && f_y == lines));
      assert (m_tag == {bayer, m_eof && !(f_its_turn && f_ended), f_carry});
      if (m_sof) assert (f_start);
    end
    if (f_enters && f_start) assert (emit && m_sof);

    // Nothing changed, doubled or lost
    if (m_valid && f_its_turn) assert (m_data == f_data);
    if (m_valid && f_sound && !f_start) assert (f_its_turn);
    if (f_enters && f_owed) assert (emit && f_its_turn);

    // No hang, and full rate
    if (f_woken) assert (m_valid || s_axis_tready || load);
    if (emit && f_its_turn) assert (s_axis_tready);
    if (f_timed_out) assert (m_valid && m_data == 0);

    // Events and commits
    assert ({frame_entered, timed_out} == {f_entered, f_timed_out});
    if (f_left_sound) assert (!short_line && !long_line && !short_frame && !stray_data);
    if (load) assert (commit_waiting && f_between && !m_valid);
    if (idle) assert (f_between && f_blocks_were_idle);
    assert (load_idle == (load && idle) && load_idle == (commit_waiting && idle));
    if (f_carry) assert (f_start && f_between);

    cover (emit && m_eof && !m_tag[1] && beats == 3 && lines == 2 && f_enters && s_axis_tuser);
    cover (emit && m_tag[0] && f_settings != {beats, lines, bayer});
    cover (emit && m_eof && abandoned);
    cover (short_line);
    cover (long_line);
    cover (short_frame);
    cover (stray_data);
    cover (load_idle);
  end

// Repairs
reg f_last, f_heads;  // the last beat that entered ends a line of the source; it begins one
reg f_fresh;  // it has neither left in its own frame nor been dropped
reg f_abandoned;  // the frame has timed out
reg f_excess;  // the source's line has run past its end
reg f_strayed;  // since the last frame
reg [3:0] f_faults;

wire f_filling = f_abandoned || (f_start && !f_between);  // a frame that was cut short
wire f_own_emit = emit && !f_filling;
wire f_runs_over = f_own_emit && m_eol && !f_last;
wire f_stray = f_fresh && !f_start && f_between && !f_excess;

always @(posedge clk) begin
  if (f_own_emit) f_fresh <= 1'b0;
  if (s_axis_tready) f_fresh <= s_axis_tvalid;
  if (f_enters) {f_last, f_heads} <= {s_axis_tlast, s_axis_tuser || f_last};
  if (emit && m_eof) f_abandoned <= 1'b0;
  if (f_runs_over) f_excess <= 1'b1;
  if (f_enters && (s_axis_tuser || f_last)) f_excess <= 1'b0;
  if (f_too_long && !f_between) {f_abandoned, f_excess} <= 2'b10;
  f_strayed <= !emit && (f_strayed || f_stray);
  f_faults <= {
    f_own_emit && m_eol && !f_fresh,
    f_runs_over,
    emit && m_eof && f_start,
    f_stray && !f_strayed
  };
  if (rst) {f_fresh, f_abandoned, f_excess, f_strayed, f_faults} <= 0;
end

always @*
  if (!rst) begin
    if (m_valid) assert (m_data == (f_abandoned ? 0 : f_data));
    if (m_valid && !f_filling && f_fresh) assert (f_heads == (f_x == 1) && !f_excess);
    if (m_valid && !f_filling && !f_fresh) assert (f_last && f_x != 1);
    if (s_axis_tready && f_fresh && !f_own_emit) assert (!f_start && (f_between || f_excess));
    assert ({short_line, long_line, short_frame, stray_data} == f_faults);

    cover (f_own_emit && f_fresh && f_heads && short_line && !f_between);
    cover (f_stray && f_strayed);
  end

// For the induction
(* hierconn *) wire [TIMEOUT_BITS-1:0] \watchdog.next_length ;

always @*
  if (!rst) begin
    assert (f_x >= 1 && f_x <= beats && f_y >= 1 && f_y <= lines);
    assert (next_beat == f_x + 1'b1 && line == f_y && m_eol == (f_x == beats));
    assert (in_frame == !f_between && commit == f_carry && awake == f_woken);
    if (f_x != 1) assert (last_line == (line == lines));
    if (held || in_frame) assert (awake);
    if (offered) assert (f_between && f_start);
    if (f_between) assert (!damaged);

    assert (f_start == (held && held_sof && !abandoned));
    if (abandoned) assert (held && held_sof && in_frame && !f_sound);
    if (held && !abandoned) assert (f_silence == 0);
    if (in_frame && !held && timeout != 0) begin
      assert (f_silence >= 1 && f_silence <= timeout && overdue == (f_silence == timeout));
      assert (\watchdog.next_length == f_silence + 1'b1);
    end
    if (timeout == 0) assert (!overdue);

    if (f_owed) assert (f_sound && held && m_data == f_data);
    if (f_start) assert (f_owed == !held_eol && f_in_x == 1 && f_in_y == 1 && !f_ended);
    if (f_sound && !f_start) begin
      assert (held == f_owed && !damaged && !skipping);
      assert (in_frame == (f_owed || !f_ended));
      if (in_frame) assert (!padding && f_ended == (f_in_x == beats && f_in_y == lines));
      if (in_frame) assert (f_in_x >= 1 && f_in_x <= beats);
      if (f_owed) assert (f_its_turn && held_eol == m_eol);
      else if (in_frame) assert (f_x == (f_wraps ? 1 : f_in_x + 1) && f_y == f_in_y + f_wraps);
    end
    if (f_start) assert (f_sound == f_owed && f_fresh && f_heads && !f_excess);
    if (in_frame && !damaged) assert (!skipping && (f_sound || (held && faulty)));

    assert (abandoned == f_abandoned && straying == f_strayed);
    if (abandoned) assert (m_data == 0 && !f_fresh && !f_excess);
    if (f_fresh) assert (held);
    if (held && !abandoned) assert (m_data == f_data && held_eol == f_last);
    if (held && !abandoned && !f_fresh) assert (f_last && f_x != 1);
    if (f_excess) assert (f_x == 1 && !(f_fresh && f_heads));
    if (!f_start && !abandoned) assert (skipping == (f_excess && (held || !f_last)));
    if (in_frame && !f_filling) begin
      assert (padding == (held && !f_fresh));
      if (!padding) assert ((f_x == 1) == (f_excess || (f_fresh ? f_heads : f_last)));
    end
  end
