package content

// The limits of a game folder, as docs/game-folder.md and docs/mods.md state them.
const (
	// MaxActions is the most input actions that a game and its mods can declare.
	MaxActions = 64
	// MaxTags is the most tags that one entity can have.
	MaxTags = 8
	// MaxText is the most bytes of text that one entity can show.
	MaxText = 4096
	// MaxShared is the most values that a game's scripts can share.
	MaxShared = 4096
	// MaxSharedText is the most bytes in a shared string.
	MaxSharedText = 4096

	mebibyte         = 1 << 20
	maxTOMLBytes     = 4 * mebibyte
	maxAllTOMLBytes  = 16 * mebibyte
	maxTemplates     = 10_000
	maxProperties    = 1024
	maxMediaBytes    = 64 * mebibyte
	maxAllSoundBytes = 512 * mebibyte
	maxArchiveBytes  = 128 * mebibyte
	maxUnpackedBytes = 256 * mebibyte
	maxFiles         = 20_000
	maxVisited       = 10 * maxFiles
	maxSide          = 4096
	maxPixels        = 64_000_000
	maxSceneEntities = 200_000
	maxFolderDepth   = 32
)
