// A commit is pending until every reader has loaded, and ends with one pulse of `done`.
// prove: READERS=3
// prove long: READERS=16

initial assume (rst);

reg f_open;
reg [READERS-1:0] f_loaded;  // since the request

always @(posedge clk) begin
  f_open <= !rst && (request || (f_open && !done));
  f_loaded <= request ? 0 : f_loaded | loads;
end

always @*
  if (!rst) begin
    if (pending) assume (!request);

    assert (pending == f_open);
    assert (done == (f_open && &f_loaded));
    assert (waiting == (f_open && !f_loaded[0]));

    // For the induction
    assert (owed == (f_open ? ~f_loaded : {READERS{1'b0}}));

    cover (done);
    cover (pending && !waiting && !done);
  end
