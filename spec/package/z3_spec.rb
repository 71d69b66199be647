# frozen_string_literal: true

require "digest"
require "socket"
require "zlib"
require_relative "../support/project"
require_relative "../../ext/rtr/builder"

RSpec.describe "the choice of a Z3" do
  z3 = RTR::Builder::Z3
  name = "z3_solver-#{z3::Wheel::VERSION}-py3-none-test.whl"

  # It has no pip and no CMake. The wheel is the spec's own, as a Mac's is laid out.
  let(:project) { Project.new("bin/python3" => "#!/bin/sh\nexit 1\n", "system/#{z3::LIBRARY}" => "the system's") }
  let(:wheel) { zip("z3/lib/libz3.5.5.dylib" => "another name", "z3/lib/libz3.dylib" => "the wheel's") }
  let(:pages) { { "/simple/z3-solver/" => %(<a href="../../#{name}#sha256=0">x</a>), "/#{name}" => wheel } }
  let(:requests) { [] }
  let(:server) { TCPServer.new("127.0.0.1", 0) }
  let(:address) { "http://127.0.0.1:#{server.addr[1]}" }

  before do
    File.chmod(0o755, project.path("bin/python3"))
    project.environment = [*ENV.keys.grep(/proxy/i), "RTR_Z3", "PKG_CONFIG_PATH"].to_h { [_1, nil] }.merge(
      "PATH" => "#{project.path("bin")}:#{ENV.fetch("PATH")}", "CMAKE" => "./none",
      "PKG_CONFIG_LIBDIR" => project.path("system"), "PIP_INDEX_URL" => "#{address}/simple"
    )
    @serving = Thread.new(pages, requests) { |*both| loop { answer(server.accept, *both) } }
  end

  after do
    @serving.kill.join
    server.close
    project.remove
  end

  def answer(client, pages, requests)
    requests << client.gets("\r\n\r\n")
    body = pages[URI(requests.last.split[1]).path]
    client.write("HTTP/1.1 #{body ? "200 OK" : "404 Not Found"}\r\nConnection: close\r\n\r\n", body)
    client.close
  end

  def zip(files)
    body, listing = Array.new(2) { "".b }
    files.each do |path, text|
      packed = Zlib::Deflate.new(Zlib::BEST_SPEED, -Zlib::MAX_WBITS).deflate(text, Zlib::FINISH)
      listing << ["PK\1\2", packed.size, path.size, body.size, path].pack("a20Vx4vx12Va*")
      body << ["PK\3\4", path.size, path, packed].pack("a26vx2a*a*")
    end
    body + listing + ["PK\5\6", files.size, body.size].pack("a10vx4Vx2")
  end

  def system_has(version)
    project.write("system/z3.pc" => "libdir=#{project.path("system")}\nName: z3\nDescription:\nVersion: #{version}\n")
  end

  def provide(sha256: Digest::SHA256.hexdigest(wheel), **env)
    project.run(RbConfig.ruby, "-r", "#{Project::ROOT}/ext/rtr/builder", "-e", <<~RUBY, env:)
      include RTR::Builder
      def (Z3::Wheel).build_for(*) = Z3::Wheel::Build.new(nil, nil, "test", "libz3.dylib", "#{sha256}")
      Z3.provide(File.expand_path("z3"))
    RUBY
  end

  def carried = RTR::Builder::Z3.carried(project.path("z3")).to_h { [File.basename(_1), File.read(_1)] }

  it "takes the system's if that is new enough, and leaves it where it is" do
    system_has("4.13.3.0")
    expect(provide.out).to start_with("Taking Z3 4.13.3 from the system")
    expect(project.read("z3/#{z3::LIBRARY}")).to eq("the system's")
    expect([carried, requests]).to all(be_empty)
  end

  it "otherwise fetches the wheel with no pip, once, and carries its library under the name that it loads by" do
    system_has("4.8.12.0")
    expect(provide.out).to include("4.8.12 is older than 4.13.3", "Taking Z3 5.5.0 from its makers' wheel")
    expect(carried).to eq("libz3.dylib" => "the wheel's")
    expect { expect(provide).to have_attributes(status: 0, out: "") }.not_to change { requests.size }
  end

  it "takes only what RTR_Z3 names, in place of what it had" do
    system_has("5.1.0")
    provide
    provide("RTR_Z3" => "wheel")
    expect(Dir.children(project.path("z3"))).to contain_exactly("libz3.dylib", "z3.txt")
    expect(carried).to eq("libz3.dylib" => "the wheel's")
    expect(provide("RTR_Z3" => "brew")).to have_attributes(status: 1, err: /takes some of system,wheel,source/)
  end

  it "gives the index its password, and does not show it" do
    pages.delete("/#{name}")
    run = provide("PIP_INDEX_URL" => "#{address.sub("//", "//me:secret@")}/simple/")
    expect(requests).to match([include("Basic #{["me:secret"].pack("m0")}")] * 2)
    expect(run.out + run.err).to include("404")
    expect(run.out + run.err).not_to include("secret")
  end

  it "goes through the proxy" do
    TCPServer.open("127.0.0.1", 0) do |index|
      page = "http://127.0.0.1:#{index.addr[1]}/simple"
      expect(provide("PIP_INDEX_URL" => page, "http_proxy" => address).status).to eq(0)
      expect(requests.first).to start_with("GET #{page}/z3-solver/ ")
    end
  end

  it "refuses a wheel with another hash, and says why each origin failed" do
    run = provide(sha256: "0" * 64)
    expect(run.out + run.err).to include("(system): pkg-config finds none", "(wheel): what was fetched does not have",
                                         "(source): building it needs CMake 3.26", "There is no Z3 to build with")
    expect(run.status).to eq(1)
    expect(Dir.glob("z3*", base: project.directory)).to be_empty
  end

  it "says what to set when there is neither pip nor an index" do
    expect(provide("PIP_INDEX_URL" => nil).out).to include("needs pip, or an index in PIP_INDEX_URL")
    expect(provide("PIP_INDEX_URL" => "not an address").out).to include("PIP_INDEX_URL is not the address of an index")
  end

  it "knows which systems have a wheel" do
    expect(z3::Wheel.build_for("arm64-darwin23", "23.6.0").library).to eq("libz3.dylib")
    expect(z3::Wheel.build_for("aarch64-linux-gnu", "2.41").tag).to eq("manylinux_2_38_aarch64")
    [%w[aarch64-linux-gnu 2.36], %w[x86_64-darwin21 21.6.0], ["x86_64-linux-musl", nil]].each do |system|
      expect { z3::Wheel.build_for(*system) }.to raise_error(z3::Unavailable)
    end
  end
end
