# A nil that the code makes itself, on a receiver that its own methods can build.
class Playlist
  Track = Struct.new(:title, :seconds)

  def initialize
    @tracks = []
    @playing = nil
  end

  # safe: Playlist#add
  def add(title, seconds)
    @tracks << Track.new(title, seconds)
    self
  end

  # safe: Playlist#play
  def play
    @playing = @tracks.first
    self
  end

  # bug: Playlist#now_playing NoMethodError
  def now_playing = @playing.title

  # safe: Playlist#status
  def status = @playing ? @playing.title : "stopped"

  # bug: Playlist#length_of NoMethodError
  def length_of(title) = @tracks.find { |track| track.title == title }.seconds

  # The guard leaves a list of one track.
  # bug: Playlist#up_next NoMethodError
  def up_next
    return nil if @tracks.empty?

    @tracks[1].title
  end

  # safe: Playlist#closer
  def closer = @tracks.empty? ? nil : @tracks.last.title

  # The test is the wrong way round.
  # bug: Playlist#caption NoMethodError
  def caption(track) = track.nil? ? track.title : "untitled"
end
