# Cleans the cactus's published files into one table for each model. cholla.R reads this file.

partner_states <- c("vacant", "crem", "liom", "other")

# The ln of the volume of a cone whose diameter is the mean of the two widths.
cone_size <- function(height, width, other_width) {
  radius <- (width + other_width) / 4
  ifelse(pmin(height, width, other_width) > 0, log(pi * radius^2 * height / 3), NA)
}

partner_state <- function(code, ants_counted) {
  code <- tolower(code)
  state <- rep("other", length(code))
  state[code %in% c("liom", "l")] <- "liom"
  state[code %in% c("crem", "c", "cren", "lcrem", "vcrem")] <- "crem"
  state[code %in% c("vac", "vacant", "vav")] <- "vacant"
  state[code %in% c(NA, "dropoff", "drpoff")] <- NA
  state[ants_counted %in% 0] <- "vacant"
  factor(state, partner_states)
}

clean_census <- function(census) {
  census <- census[!is.na(census$Plot) & !is.na(census$Year_t), ]
  plants <- with(census, data.frame(
    plot = sub("^H(T.).*", "\\1", Plot), # A seed-addition plot belongs to its transect.
    year = Year_t,
    size = cone_size(Height_t, Width_t, Perp_t),
    size_next = cone_size(Height_t1, Width_t1, Perp_t1),
    ant = partner_state(Ant_sp_t, Antcount_t),
    ant_next = partner_state(Ant_sp_t1, Antcount_t1),
    good = Goodbuds_t,
    buds = ifelse(is.na(TotFlowerbuds_t), Goodbuds_t + ABFlowerbuds_t, TotFlowerbuds_t),
    survived = ifelse(Survival_t1 %in% 0:1 & !Recruit %in% 1 & !Newplant %in% 1, Survival_t1, NA),
    is_one_year = Year_t1 - Year_t == 1,
    is_dead = Survival_t1 %in% 0,
    is_sown = startsWith(Plot, "HT"),
    is_small_recruit = Recruit == 1 & Height_t1 <= 5
  ))
  plants$year_ant <- paste(plants$year, plants$ant)
  plants
}

clean_seeds <- function(fruits) {
  open <- subset(fruits, toupper(treatment) %in% c("PAAA", "PAAE", "PA"))
  resident <- c(c = "crem", l = "liom")[open$species]
  open$ant <- factor(ifelse(open$ant.access == "n", "vacant", resident), c("vacant", "crem", "liom"))
  open
}

read_tables <- function(folder) {
  read <- function(file) read.csv(file.path(folder, file), na.strings = c("", "NA"), strip.white = TRUE)
  complete <- function(table, ...) table[complete.cases(table[c(...)]), , drop = FALSE]

  census <- read("cholla_demography_20042023.csv")
  plants <- clean_census(census)
  transitions <- subset(plants, is_one_year)
  survivors <- subset(transitions, !is_dead)
  flowering <- subset(plants, buds > 0)
  recruit_sizes <- c(subset(plants, is_small_recruit)$size_next, subset(plants, is_sown)$size)
  list(
    census = census,
    plants = plants,
    growth = complete(survivors, "size", "size_next", "ant"),
    survival = complete(transitions, "size", "survived", "ant"),
    flowering = complete(plants, "size", "buds"),
    buds = complete(flowering, "size"),
    viability = complete(flowering, "size", "good", "ant"),
    turnover = complete(survivors, "size", "ant", "ant_next"),
    recruits = complete(data.frame(size = recruit_sizes), "size"),
    seeds = complete(clean_seeds(read("JO_fruit_data_final_dropplant0.csv")), "plant", "ant", "seed_count"),
    fruits = complete(read("FruitSurvival.csv"), "Fr.on.plant", "Fr.on.grnd.not.chewed"),
    sowings = complete(read("Germination.csv"), "Input", "Seedlings04", "Seedlings05"),
    seedlings = complete(read("PrecensusSurvival.csv"), "survive0405")
  )
}
