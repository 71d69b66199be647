# frozen_string_literal: true

require "etc"
require "fileutils"
require "open3"
require "socket"
require "tmpdir"

# A PostgreSQL server of this process's own, on loopback. It starts when it is first needed, and stops at exit.
module PostgreSQL
  class << self
    # The variables with which a process finds a new, empty database.
    def database
      name = "specs#{@count = @count.to_i + 1}"
      environment = { "PGHOST" => "127.0.0.1", "PGPORT" => port.to_s, "PGUSER" => "postgres", "PGDATABASE" => name }
      check(environment, program("createdb"), name)
      environment
    end

    private

    def port = @port ||= start

    def start
      directory = Dir.mktmpdir("postgresql")
      FileUtils.chown(owner, nil, directory)
      port = TCPServer.open("127.0.0.1", 0) { |server| server.addr[1] }
      as_owner("initdb", "--pgdata", directory, "--username=postgres", "--auth=trust", "--no-sync", "--encoding=UTF8")
      as_owner("pg_ctl", "start", "--pgdata", directory, "--log", File.join(directory, "log"), "--options",
               "-h 127.0.0.1 -p #{port} -k #{directory} -F")
      stop_at_exit(directory)
      port
    end

    def stop_at_exit(directory)
      starter = Process.pid
      at_exit do
        next unless Process.pid == starter

        as_owner("pg_ctl", "stop", "--pgdata", directory, "--mode=immediate")
        FileUtils.rm_rf(directory)
      end
    end

    # The server refuses to run as root.
    def owner = Process.uid.zero? ? "postgres" : Etc.getpwuid.name

    def as_owner(name, *arguments)
      check(*(["runuser", "-u", owner, "--"] if Process.uid.zero?), program(name), *arguments)
    end

    # Debian keeps these off the PATH.
    def program(name) = Dir["/usr/lib/postgresql/*/bin/#{name}"].max || name

    def check(*command)
      output, status = Open3.capture2e(*command, chdir: "/")
      raise "#{command.grep(String).join(" ")} failed:\n#{output}" unless status.success?
    end
  end
end
