# frozen_string_literal: true

# A sealed run that would write, delete, spawn, signal or connect is stopped for good, with nothing changed.
require "socket"
require_relative "../sealing"
extend Sealing

String.alias_method(:launch, :system)
signals = 0
trap("USR1") { signals += 1 }

under_each_seal do |directory, kernel|
  File.write(kept = File.join(directory, "kept"), "as it was")
  File.mkfifo(fifo = File.join(directory, "fifo"))
  made = File.join(directory, "made")
  server = TCPServer.new("127.0.0.1", 0)
  near, far = UNIXSocket.pair
  far.write("for the parent")
  opened = File.open(kept, "r+").tap { _1.sync = true }
  parent = Process.pid

  {
    "it writes a file" => [-> { File.write(made, "x") }, -> { File.open(kept, File::RDONLY | File::TRUNC) },
                           -> { Thread.new { File.write(kept, "x") }.join }, -> { File.read(kept, mode: "w+") },
                           -> { File.new(made, flags: File::CREAT) }],
    "it changes a file" => [-> { File.delete(kept) }, -> { Dir.mkdir(made) }, -> { File.rename(kept, made) },
                            -> { File.chmod(0, kept) }, -> { File.truncate(kept, 0) }],
    "it starts a process" => [-> { system("touch", made) }, -> { `touch #{made}` }, -> { exec("touch", made) },
                              -> { IO.popen(["touch", made]) }, -> { "".__send__(:launch, "touch", made) },
                              -> { fork { File.write(made, "x") } }],
    "it signals a process" => [-> { Process.kill(:USR1, parent) }],
    "it uses the network" => [-> { TCPSocket.new("127.0.0.1", server.addr[1]) }, -> { near.send("x", 0) }],
    "it opens a device or a pipe" => [-> { File.read(fifo) }],
    "it uses a file or a connection that was already open" =>
      [-> { opened.write("x") }, -> { near.write("x") }, -> { near.readpartial(3) }, -> { $stdin.gets }]
  }.each do |reason, acts|
    acts.each do |act|
      given = stopped(&act)
      check given == reason || (!kernel && given.start_with?("it calls ")), given
    end
  end

  if kernel
    shared = IO::Buffer.map(opened) if (Warning[:experimental] = false) || defined?(IO::Buffer)
    stopped { shared.set_string("x") }
  end

  # A handler of another trace is where no trace fires.
  TracePoint.new(:class) { stopped { File.write(made, "x") } }.enable { Module.new.module_eval("class Empty; end", __FILE__, __LINE__) }

  same ["as it was", %w[fifo kept], 0], [File.read(kept), Dir.children(directory).sort, signals]
  same %i[wait_readable wait_readable], [server.accept_nonblock(exception: false), far.read_nonblock(1, exception: false)]
  same "for the parent", near.read_nonblock(99)

  same RTR::Sandbox::OUT_OF_TIME, sealed(0.05) { loop { nil } }.stopped
  same RTR::Sandbox::OUT_OF_TIME, sealed(0.05) { sleep }.stopped
  same RTR::Sandbox::OUT_OF_MEMORY, sealed { "x" * (1 << 30) }.stopped if RUBY_PLATFORM.include?("linux")
  same [[1, [2]], nil], sealed { |channel| (channel << 1 << [2]) && File.delete(kept) }.to_a.first(2)
  same "enough", stopped { RTR::Sandbox.stop("enough") }
end
