//! The manual's page of topics, as `:help` reads it.

const PAGE: &str = include_str!("../../../docs/topics.md");

/// One section of the page: a heading of words in backquotes, a paragraph and an example.
pub(super) struct Topic(&'static str);

pub(super) fn all() -> impl Iterator<Item = Topic> {
    PAGE.split("\n## ").skip(1).map(Topic)
}

impl Topic {
    /// The operators and the words that it explains.
    pub fn words(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.0.lines().next().unwrap_or_default().split('`').skip(1).step_by(2)
    }

    pub fn text(&self) -> String {
        let paragraph = self.0.lines().skip(2).take_while(|line| !line.is_empty());
        paragraph.collect::<Vec<_>>().join(" ")
    }

    /// An input, and its result.
    pub fn example(&self) -> Option<(&'static str, &'static str)> {
        let mut lines = self.0.lines();
        Some((lines.find_map(|line| line.strip_prefix("> "))?, lines.next()?))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_topic_has_words_a_text_and_an_example() {
        for topic in super::all() {
            let (source, result) = topic.example().expect(topic.0);
            assert!(topic.words().count() > 0 && topic.text().ends_with('.'), "{}", topic.0);
            assert_eq!(
                crate::Engine::builder().units(true).build().eval(source).unwrap().to_string(),
                result
            );
        }
    }
}
