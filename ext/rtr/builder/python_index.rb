# frozen_string_literal: true

require "open3"
require "rubygems/remote_fetcher"
require "tmpdir"
require "uri"

module RTR
  module Builder
    # Gives the bytes of a wheel. The caller checks them.
    module PythonIndex
      class Error < StandardError; end

      PIP = %w[python3 -m pip].freeze

      class << self
        # Where there is a pip, it knows best about the user's mirrors, credentials and certificates.
        def download(project, version, tag)
          return with_pip("#{project}==#{version}", tag) if system(*PIP, "--version", out: File::NULL, err: File::NULL)

          index = ENV.fetch("PIP_INDEX_URL") { raise Error, "fetching it needs pip, or an index in PIP_INDEX_URL" }
          with_ruby("#{index.chomp("/")}/#{project}/", "#{project.tr("-", "_")}-#{version}-py3-none-#{tag}.whl")
        end

        private

        def with_pip(requirement, tag)
          Dir.mktmpdir do |scratch|
            options = ["--quiet", "--no-deps", "--only-binary", ":all:", "--platform", tag, "--dest", scratch]
            said, status = Open3.capture2e(*PIP, "download", *options, requirement)
            raise Error, "pip could not fetch it: #{said.strip}" unless status.success?

            File.binread(File.join(scratch, Dir.children(scratch).first))
          end
        end

        # RubyGems' fetcher follows the proxy and the certificates that `gem` does, and keeps passwords out of errors.
        def with_ruby(page, name)
          fetcher = Gem::RemoteFetcher.fetcher
          link = fetcher.fetch_path(page).b[%r{href=["']((?:[^"'#]*/)?#{Regexp.escape(name)})["'#]}, 1]
          raise Error, "the index has no #{name}" unless link

          fetcher.fetch_path(URI.join(page, link).to_s)
        rescue Gem::RemoteFetcher::FetchError => e
          raise Error, e.message
        rescue ArgumentError, URI::Error
          raise Error, "PIP_INDEX_URL is not the address of an index"
        end
      end
    end
  end
end
